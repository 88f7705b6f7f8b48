// The notices that must go with the page and the package, from the sources that were built.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const modules = fileURLToPath(new URL("../../../node_modules", import.meta.url));
const read = (...parts: string[]) => readFileSync(join(...parts), "utf8").trim();
const section = (title: string, text: string) => `${title}\n${"=".repeat(title.length)}\n\n${text}`;

function library(web: string, name: string, notice: string): string {
  const version = /\((.+?)\)/.exec(read(web, "sources", name, "debian/changelog"))?.[1] ?? "";
  return section(`${name} ${version}, from Debian`, notice);
}

function offer(version: string): string {
  return `The AVR core is linked with libsimavr, and so is under the GNU GPL, version 3, whose text
follows. It is a separate module, and the rest of ccbsim works without it. Its corresponding source
is the Debian source package named above, and the source of ccbsim ${version}, in which scripts/web
builds it. For at least three years after giving you this copy, whoever distributed it will give
anyone who has a copy that source on request, for no more than the cost of sending it.`;
}

export function licences(web: string, version: string, isForPage: boolean): string {
  const ownNotice = (name: string, file: string) =>
    library(web, name, read(web, "sources", name, file));
  const sections = [
    section(`ccbsim ${version}`, read("LICENSE")),
    ownNotice("cjson", "LICENSE"),
    ownNotice("expat", "expat/COPYING"),
    ownNotice("libdeflate", "COPYING"),
    ownNotice("libzip", "LICENSE"),
    ownNotice("zlib", "debian/copyright"),
    section("Emscripten and its C library, musl", read("/usr/share/doc/emscripten/copyright")),
  ];
  if (isForPage) sections.push(section("fflate", read(modules, "fflate/LICENSE")));
  if (!existsSync(join(web, "avr.wasm"))) return sections.join("\n\n\n") + "\n";

  sections.push(
    library(web, "simavr", `${offer(version)}\n\n${read(web, "sources/simavr/debian/copyright")}`),
    section("The GNU General Public License", read("/usr/share/common-licenses/GPL-3")),
    section("avr-libc, whose headers describe the MCUs", read("/usr/share/doc/avr-libc/copyright")),
  );
  if (isForPage)
    sections.push(
      section(
        "The Arduino core, in the example timer's firmware",
        "Its source is Debian's package arduino-core-avr, and the offer above covers it too.\n\n" +
          read("/usr/share/common-licenses/LGPL-2.1"),
      ),
    );
  return sections.join("\n\n\n") + "\n";
}
