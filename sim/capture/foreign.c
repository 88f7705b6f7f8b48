/* Formats that are known and not read. Each is refused by name, with the way to convert it. */
#include "sim/base/strings.h"
#include "sim/capture/archive.h"
#include "sim/capture/format.h"

#include <string.h>

#define FROM_THE_SCOPE "save the waveform from the scope as CSV"
#define FROM_GTKWAVE "open it in GTKWave, and use File > Export > Write VCD File As"

/* The suffix serves where no mark is known, and decides only how a refusal is worded. */
static const struct foreign {
    int offset;
    const char *mark, *suffix;
    const char *name, *remedy;
} FOREIGN[] = {
    {5, "Data save", ".logicdata", "a Saleae Logic 1 session (.logicdata)",
     "open it in Logic 1.2, and use Options > Export Data to write CSV or VCD"},
    {0, NULL, ".kvdat", "a KingstVIS session (.kvdat)",
     "open it in KingstVIS, and use Export Data to write CSV"},
    {0, NULL, ".scana", "a ScanaStudio workspace (.scana)",
     "open it in ScanaStudio, and export the samples as CSV"},
    {0, NULL, ".atkdl", "an ATK-Logic session (.atkdl)",
     "open it in ATK-Logic, and export the data as CSV"},
    {0, "{\"Settings\":", ".lac", "a capture of the Pico LogicAnalyzer (.lac)",
     "export it from LogicAnalyzer as CSV, and give its rate with --rate"},
    {0, NULL, ".psdata", "a PicoScope data file (.psdata)",
     "open it in PicoScope, and save it as CSV"},
    {0, ":WFMP", ".isf", "a Tektronix waveform (.isf)",
     FROM_THE_SCOPE ", or convert it with Tektronix's CNVRTISF"},
    {0, "AGILENT_BINARY_DATA", ".alb", "a Keysight waveform (.alb)", FROM_THE_SCOPE},
    {0, "AG10", NULL, "a Keysight waveform (.bin)", FROM_THE_SCOPE},
    {0, NULL, ".wfm", "a scope's own waveform file (.wfm)", FROM_THE_SCOPE},
    {11, "WAVEDESC", ".trc", "a LeCroy waveform (.trc)", FROM_THE_SCOPE},
    {0, "GHDLwave\n", ".ghw", "a GHDL dump (.ghw)",
     "run GHDL again with --vcd= or --fst= in place of --wave=, or " FROM_GTKWAVE},
    {0, NULL, ".lxt", "an LXT dump", FROM_GTKWAVE},
    {0, NULL, ".lxt2", "an LXT2 dump", "convert it with GTKWave's lxt2vcd"},
    {0, NULL, ".vzt", "a VZT dump", "convert it with GTKWave's vzt2vcd"},
    {0, NULL, ".wlf", "a Questa or ModelSim dump (.wlf)", "convert it with wlf2vcd"},
    {0, NULL, ".vpd", "a VCS dump (.vpd)", "convert it with vpd2vcd"},
    {0, NULL, ".fsdb", "a Verdi dump (.fsdb)", "convert it with fsdb2vcd"},
    {0, "\3757zXZ", NULL, "compressed with xz",
     "unpack it, or pipe it in: xz -dc FILE | ccbsim replay -"},
    {0, "\x28\xB5\x2F\xFD", NULL, "compressed with zstd",
     "unpack it, or pipe it in: zstd -dc FILE | ccbsim replay -"},
    {4, "1AY&SY", NULL, "compressed with bzip2",
     "unpack it, or pipe it in: bzip2 -dc FILE | ccbsim replay -"},
    {0, "7z\xBC\xAF\x27\x1C", NULL, "a 7-Zip archive", "unpack it, and name the capture in it"},
    {0, "Rar!\x1A\x07", NULL, "a RAR archive", "unpack it, and name the capture in it"},
    {257, "ustar", NULL, "a tar archive", "unpack it, and name the capture in it"},
    {0, "\xD0\xCF\x11\xE0", NULL, "an Excel workbook", "save the sheet as CSV"},
    {0, "PK\3\4", NULL, "a ZIP file inside gzip",
     "unpack it, or pipe it in: gzip -dc FILE | ccbsim replay -"},
};

static void refuse_zip(struct capture *capture, struct zip *zip)
{
    if (archive_has(zip, "[Content_Types].xml") || archive_has(zip, "content.xml"))
        error_set_at(capture->error, capture->input.name, 0,
                     "it is a spreadsheet's workbook; save the sheet as CSV");
    else
        error_set_at(capture->error, capture->input.name, 0,
                     "it is a ZIP archive (of '%.80s'), and no sigrok, Saleae or DSView session; "
                     "unpack it with unzip, and name the capture in it",
                     archive_first_name(zip));
}

static bool is_marked(const struct foreign *foreign, const struct probe *probe)
{
    return foreign->mark && !probe->zip &&
           memcmp(probe->head + foreign->offset, foreign->mark, strlen(foreign->mark)) == 0;
}

static bool is_named(const struct foreign *foreign, const struct probe *probe)
{
    return foreign->suffix && !probe->is_folder &&
           matches_pattern(words_of("*%s", foreign->suffix).text,
                           base_name(probe->capture->input.name));
}

static bool probe_foreign(const struct probe *probe)
{
    struct capture *capture = probe->capture;
    for (const struct foreign *foreign = FOREIGN; foreign < FOREIGN + COUNT_OF(FOREIGN); foreign++)
        if (is_marked(foreign, probe) || is_named(foreign, probe))
            error_set_at(capture->error, capture->input.name, 0,
                         "it is %s, which ccbsim does not read; %s", foreign->name,
                         foreign->remedy);
    if (probe->zip)
        refuse_zip(capture, probe->zip);
    return failed(capture->error);
}

/* Its probe fails whatever it claims, so there is nothing to open. */
const struct format foreign_format = {.probe = probe_foreign};
