/* The memories of a program, and the kinds of file that hold one. */
#include "sim/firmware/image.h"

#include "sim/base/memory.h"
#include "sim/text/text.h"

#include <stdlib.h>
#include <string.h>

enum { BLANK = 0xFF, PAGE = 1 << 14, LARGEST_BOOTLOADER = 1 << 13 };

enum image_kind image_kind_of(struct input *input)
{
    enum { DIGITS_IN_A_HEAD = 8, LONGEST_HEAD = 4096 };
    if (!input->kind || input->is_folder)
        return NO_IMAGE;
    struct text text;
    text_open(&text, input);
    while (text.end - text.at - (ptrdiff_t)strspn(text.at, " \t\r\n") <= DIGITS_IN_A_HEAD &&
           text.end - text.at < LONGEST_HEAD && text_fill(&text))
        continue;
    const char *at = text.at + strspn(text.at, " \t\r\n");
    bool is_hex = *at == ':' && strspn(at + 1, "0123456789abcdefABCDEF") >= DIGITS_IN_A_HEAD;
    bool is_elf = strncmp(text.at, "\177ELF", 4) == 0;
    text_close(&text);
    return is_elf ? ELF_IMAGE : is_hex ? HEX_IMAGE : NO_IMAGE;
}

static uint32_t whole_pages(uint32_t size)
{
    return (size + PAGE - 1) / PAGE * PAGE;
}

static void store(struct memory *memory, uint32_t address, const uint8_t *bytes, uint32_t size)
{
    uint32_t room = whole_pages(memory->size);
    memory->size = MAX(memory->size, address + size);
    if (memory->size > room) {
        memory->bytes = reallocate(memory->bytes, whole_pages(memory->size), 1);
        memset(memory->bytes + room, BLANK, whole_pages(memory->size) - room);
    }
    memcpy(memory->bytes + address, bytes, size);
}

bool image_store(struct image *image, uint32_t address, const uint8_t *bytes, uint32_t size)
{
    uint64_t end = (uint64_t)address + size;
    if (size == 0)
        return true;
    if (end <= RAM_START)
        store(&image->flash, address, bytes, size);
    else if (address >= EEPROM_START && end <= EEPROM_END)
        store(&image->eeprom, address - EEPROM_START, bytes, size);
    return end <= FUSES_END;
}

static bool is_blank(const struct memory *memory, uint32_t address)
{
    return memory->bytes[address] == BLANK && memory->bytes[address + 1] == BLANK;
}

bool image_has_overhanging_bootloader(const struct image *image, uint32_t flash_size)
{
    const struct memory *flash = &image->flash;
    uint32_t start = flash_size;
    if (flash->size <= flash_size || flash->size - flash_size > LARGEST_BOOTLOADER)
        return false;
    while (start > 0 && !is_blank(flash, start - 2))
        start -= 2;
    return start > 0 && start < flash_size && flash_size - start <= LARGEST_BOOTLOADER;
}

void image_free(struct image *image)
{
    free(image->flash.bytes);
    free(image->eeprom.bytes);
    free(image->functions);
}

struct words address_words(const struct image *image, uint32_t address)
{
    for (int i = 0; i < image->function_count; i++) {
        const struct function *function = &image->functions[i];
        if (address - function->start < function->size)
            return words_of("0x%04X, in %.70s()", address, function->name.text);
    }
    return words_of("0x%04X", address);
}
