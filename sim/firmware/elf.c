/* An AVR program in ELF: what it loads, the MCU that it was built for, and its functions. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/firmware/image.h"

#include <elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_FILE = 1 << 28, MOST_FUNCTIONS = 1 << 16 };

struct elf {
    const uint8_t *bytes;
    uint64_t size;
    bool is_damaged; /* something lay outside it */
};

static const uint8_t *span(struct elf *elf, uint64_t offset, uint64_t size)
{
    bool is_inside = offset + size <= elf->size;
    elf->is_damaged |= !is_inside;
    return is_inside ? elf->bytes + offset : NULL;
}

static uint32_t number_at(struct elf *elf, uint64_t offset, size_t size)
{
    const uint8_t *bytes = span(elf, offset, size);
    uint32_t number = 0;
    for (size_t i = 0; bytes && i < size; i++)
        number |= (uint32_t)bytes[i] << 8 * i;
    return number;
}

#define FIELD(elf, offset, type, member)                                                           \
    number_at(elf, (offset) + offsetof(type, member), sizeof(((type *)0)->member))
#define HEADER(elf, member) FIELD(elf, 0, Elf32_Ehdr, member)

static struct words text_at(struct elf *elf, uint64_t offset)
{
    const uint8_t *start = span(elf, offset, 1);
    int most = start ? (int)MIN(elf->size - offset, sizeof(struct words) - 1) : 0;
    return words_of("%.*s", most, start ? (const char *)start : "");
}

static uint64_t section(struct elf *elf, uint64_t index)
{
    return HEADER(elf, e_shoff) + index * HEADER(elf, e_shentsize);
}

static const char *processor_name(unsigned machine)
{
    static const struct {
        unsigned machine;
        const char *name;
    } known[] = {{EM_386, "an x86 PC"},        {EM_X86_64, "an x86 PC"},
                 {EM_ARM, "an ARM processor"}, {EM_AARCH64, "an ARM processor"},
                 {EM_RISCV, "a RISC-V core"},  {EM_XTENSA, "an ESP32 or ESP8266"},
                 {EM_MSP430, "an MSP430"},     {EM_STM8, "an STM8"}};
    for (int i = 0; i < COUNT_OF(known); i++)
        if (known[i].machine == machine)
            return known[i].name;
    return "another processor";
}

static void load_segments(struct elf *elf, struct image *image)
{
    for (uint64_t i = 0; i < HEADER(elf, e_phnum) && !elf->is_damaged; i++) {
        uint64_t at = HEADER(elf, e_phoff) + i * HEADER(elf, e_phentsize);
        uint32_t size = FIELD(elf, at, Elf32_Phdr, p_filesz);
        uint32_t end = FIELD(elf, at, Elf32_Phdr, p_vaddr) + FIELD(elf, at, Elf32_Phdr, p_memsz);
        if (end > RAM_START && end < EEPROM_START)
            image->globals_end = MAX(image->globals_end, end - RAM_START);
        if (FIELD(elf, at, Elf32_Phdr, p_type) != PT_LOAD || size == 0)
            continue;
        const uint8_t *bytes = span(elf, FIELD(elf, at, Elf32_Phdr, p_offset), size);
        if (bytes && !image_store(image, FIELD(elf, at, Elf32_Phdr, p_paddr), bytes, size))
            elf->is_damaged = true;
    }
}

/* avr-libc's note: a header, "AVR", six sizes, a table of offsets, and the strings. */
static void read_device(struct elf *elf, uint64_t note, struct image *image)
{
    enum { TABLE = sizeof(Elf32_Nhdr) + sizeof "AVR" + 6 * sizeof(uint32_t) };
    uint64_t strings = note + TABLE + number_at(elf, note + TABLE, 4);
    struct words name = text_at(elf, strings + number_at(elf, note + TABLE + 4, 4));
    snprintf(image->mcu, sizeof image->mcu, "%.31s", name.text);
    make_plain(image->mcu);
}

/* Enough of C++'s mangling to know a function by: _ZN5Print5writeEh is Print::write. */
static struct words plain_name(const char *symbol)
{
    struct line name = {0};
    const char *at = strncmp(symbol, "_Z", 2) == 0 ? symbol + 2 : "";
    bool is_nested = *at == 'N';
    at += strspn(at, "NKL");
    while (*at >= '1' && *at <= '9' && (is_nested || name.length == 0)) {
        char *word = NULL;
        size_t length = strtoul(at, &word, 10);
        length = MIN(length, strlen(word));
        line_add(&name, "%s%.*s", name.length ? "::" : "", (int)length, word);
        at = word + length;
    }
    struct words words = name.length ? words_of("%.95s", name.text)
                                     : words_of("%.*s", (int)strcspn(symbol, "."), symbol);
    make_plain(words.text);
    return words;
}

static void read_functions(struct elf *elf, uint64_t table, struct image *image)
{
    uint64_t start = FIELD(elf, table, Elf32_Shdr, sh_offset);
    uint64_t end = start + FIELD(elf, table, Elf32_Shdr, sh_size);
    uint64_t names =
        FIELD(elf, section(elf, FIELD(elf, table, Elf32_Shdr, sh_link)), Elf32_Shdr, sh_offset);
    for (uint64_t at = start; at < end && !elf->is_damaged; at += sizeof(Elf32_Sym))
        if (ELF32_ST_TYPE(FIELD(elf, at, Elf32_Sym, st_info)) == STT_FUNC &&
            image->function_count < MOST_FUNCTIONS)
            *APPEND(image->functions, image->function_count) = (struct function){
                FIELD(elf, at, Elf32_Sym, st_value), FIELD(elf, at, Elf32_Sym, st_size),
                plain_name(text_at(elf, names + FIELD(elf, at, Elf32_Sym, st_name)).text)};
}

static void read_sections(struct elf *elf, struct image *image)
{
    for (uint64_t i = 0; i < HEADER(elf, e_shnum) && !elf->is_damaged; i++) {
        uint64_t at = section(elf, i);
        uint64_t names = FIELD(elf, section(elf, HEADER(elf, e_shstrndx)), Elf32_Shdr, sh_offset);
        struct words name = text_at(elf, names + FIELD(elf, at, Elf32_Shdr, sh_name));
        if (strcmp(name.text, ".note.gnu.avr.deviceinfo") == 0)
            read_device(elf, FIELD(elf, at, Elf32_Shdr, sh_offset), image);
        else if (FIELD(elf, at, Elf32_Shdr, sh_type) == SHT_SYMTAB && !image->functions)
            read_functions(elf, at, image);
    }
}

static bool parse(struct elf *elf, struct image *image, const struct input *input)
{
    unsigned machine = HEADER(elf, e_machine);
    if (!elf->is_damaged && machine != EM_AVR)
        return fail_at(input->error, input->name, 0,
                       "it is a program for %s, and only AVR firmware can be run; build it for an "
                       "Uno, a Nano or a Mega, or capture its bus with an analyzer",
                       processor_name(machine));
    if (!elf->is_damaged && HEADER(elf, e_type) != ET_EXEC)
        return fail_at(input->error, input->name, 0,
                       "it is an object file, not a whole program; give the linked .elf");
    load_segments(elf, image);
    read_sections(elf, image);
    return !elf->is_damaged ||
           fail_at(input->error, input->name, 0,
                   "this ELF file is damaged or cut short; build the firmware again");
}

bool image_read_elf(struct image *image, struct input *input)
{
    if (!input_absorb(input))
        return false;
    size_t most = (size_t)MIN(input->size, LARGEST_FILE);
    uint8_t *bytes = allocate(most, 1);
    size_t size = input_read_at(input, bytes, most, 0);
    bool good = !failed(input->error) && parse(&(struct elf){bytes, size}, image, input);
    free(bytes);
    return good;
}
