ECHO The games are on drive B:
