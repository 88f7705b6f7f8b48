/* The patterns as an Arduino sketch that needs no library. */
#include "frontends/film/patterns/patterns.h"

#include <inttypes.h>

static const char WIRING[] =
    "// Any four digital pins will do. Leave INH unconnected if the faceplate has no such wire.\n"
    "const uint8_t PIN_CE = 10, PIN_CL = 13, PIN_DI = 11, PIN_INH = 9;\n\n";

static const char PROGRAM[] =
    "// Least significant bit first. Returns the place after the last byte.\n"
    "const uint8_t *sendBits(const uint8_t *bytes, uint16_t count) {\n"
    "  for (uint16_t i = 0; i < count; i++) {\n"
    "    digitalWrite(PIN_DI, pgm_read_byte(bytes + i / 8) >> i % 8 & 1 ? HIGH : LOW);\n"
    "    delayMicroseconds(2);\n"
    "    digitalWrite(PIN_CL, HIGH);\n"
    "    delayMicroseconds(2);\n"
    "    digitalWrite(PIN_CL, LOW);\n"
    "  }\n"
    "  delayMicroseconds(2);\n"
    "  return bytes + (count + 7) / 8;\n"
    "}\n"
    "\n"
    "void sendPattern(const uint8_t *bytes) {\n"
    "  for (uint16_t length : LENGTHS) {\n"
    "    bytes = sendBits(bytes, 8);\n"
    "    digitalWrite(PIN_CE, HIGH);\n"
    "    bytes = sendBits(bytes, length);\n"
    "    digitalWrite(PIN_CE, LOW);\n"
    "  }\n"
    "}\n"
    "\n"
    "void setup() {\n"
    "  pinMode(PIN_INH, OUTPUT);\n"
    "  pinMode(PIN_CE, OUTPUT);\n"
    "  pinMode(PIN_CL, OUTPUT);\n"
    "  pinMode(PIN_DI, OUTPUT);\n"
    "  delay(100);\n"
    "  sendPattern(PATTERNS[1]);\n"
    "  delay(1);\n"
    "  digitalWrite(PIN_INH, HIGH);\n"
    "}\n"
    "\n"
    "// Each hold includes the sending, so that a slow board keeps the script's time.\n"
    "void loop() {\n"
    "  static unsigned long start = millis();\n"
    "  for (uint8_t i = 0; i < PATTERN_COUNT; i++) {\n"
    "    sendPattern(PATTERNS[i]);\n"
    "    while (millis() - start < HOLDS_MS[i])\n"
    "      delay(1);\n"
    "    start += HOLDS_MS[i];\n"
    "  }\n"
    "}\n";

static void write_transfers(FILE *file, const struct encoder *encoder)
{
    enum { PER_LINE = 15 };
    struct packet packet;
    for (int index = 0; encoder_packet(encoder, index, &packet); index++) {
        fprintf(file, "%s0x%02X,", index ? "\n   " : "  {", packet.address);
        for (int i = 0; 8 * i < packet.length; i++)
            fprintf(file, "%s0x%02X,", i && i % PER_LINE == 0 ? "\n         " : " ",
                    pack_byte(packet.bits, packet.length, i));
    }
    fputs("},\n", file);
}

void write_pattern_sketch(FILE *file, const struct patterns *patterns)
{
    const struct model *model = patterns->encoder.model;
    fprintf(file,
            "// %d patterns that tell %d segments apart, round and round.\n"
            "// Film the glass, and give `ccbsim map` the script that was made with this sketch.\n",
            patterns->count, patterns->segment_count);
    if (!model->part->is_draft)
        fprintf(file, "// Part: %s\n", model->part->name);
    if (patterns->settings.length)
        fprintf(file, "// Settings:%s\n", patterns->settings.text);
    if (model->layout.is_provisional)
        fputs("// This part's bit positions are provisional: check them against its datasheet.\n",
              file);
    fprintf(file, "\n%sconst uint8_t PATTERN_COUNT = %d;\nconst unsigned long HOLDS_MS[] = {",
            WIRING, patterns->count);
    for (int i = 0; i < patterns->count; i++)
        fprintf(file, "%s%" PRId64 ",", i % 12 ? " " : "\n  ", patterns->holds[i] / MILLISECOND);

    fputs("};\n\n// A pattern is a row of transfers: an address, and then so many bits.\n"
          "const uint16_t LENGTHS[] = {",
          file);
    struct packet packet;
    int size = 0;
    for (int i = 0; encoder_packet(&patterns->encoder, i, &packet); i++) {
        fprintf(file, "%s%d", i ? ", " : "", packet.length);
        size += 1 + (packet.length + 7) / 8;
    }
    fprintf(file, "};\nconst uint8_t PATTERNS[PATTERN_COUNT][%d] PROGMEM = {\n", size);
    for (int i = 0; i < patterns->count; i++) {
        struct encoder encoder = patterns_encoder(patterns, i);
        write_transfers(file, &encoder);
    }
    fprintf(file, "};\n\n%s", PROGRAM);
}
