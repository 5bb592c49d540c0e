import { mkdirSync, symlinkSync, utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { hostSources } from "../../../src/io/host/host-sources";
import { inProcess } from "../../support/in-process";

function folder() {
  const space = inProcess();
  for (const name of ["a", "b.skip", "c", "e"]) space.write(`in/${name}`, name);
  const list = (entry?) =>
    hostSources.listFilesFirst(hostSources.placeAt(space.path("in")), {
      isPassedOver: (name) => name.endsWith(".skip"),
      entry,
    });
  return { ...space, list };
}

const namesOf = ({ files, others }) => [
  Array.from({ length: files.count }, (_, at) => files.placeAt(at).name).join(),
  others.map(({ name }) => name).join(),
];

test("the files of a run are what a look at each by itself gives", () => {
  const listing = folder().list();
  expect(namesOf(listing)).toEqual(["a,c,e", "b.skip"]);
  const place = listing.files.placeAt(1);
  const factsOf = (entry) => [entry.kind, entry.sizeBytes, entry.modifiedMs, entry.fingerprint()];
  expect(factsOf(listing.files.entryAt(1, place))).toEqual(factsOf(hostSources.entryAt(place)));
});

test.for([
  ["a folder", ({ path }) => void mkdirSync(path("in/d"))],
  ["a link that leads nowhere", ({ path }) => symlinkSync("missing", path("in/d"))],
  ["the file to avoid", ({ write }) => hostSources.entryAt(hostSources.placeAt(write("in/d", "")))],
])("a run ends before %s", ([, add]) => {
  const space = folder();
  expect(namesOf(space.list(add(space)))).toEqual(["a,c", "b.skip,d,e"]);
});

test("the identity of a run changes with any of its files, and with no other", () => {
  const { list, write, path } = folder();
  const identity = () => Buffer.concat(list().files.identity());
  const first = identity();
  write("in/b.skip", "other");
  expect(identity()).toEqual(first);
  utimesSync(path("in/e"), 5, 5);
  expect(identity()).not.toEqual(first);
});
