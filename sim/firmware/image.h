/* What a programmer would write into the MCU, from an ELF or an Intel HEX file. */
#ifndef SIM_FIRMWARE_IMAGE_H
#define SIM_FIRMWARE_IMAGE_H

#include "sim/base/format.h"
#include "sim/host/input.h"

/* Blank, up to `size`, where the file has nothing. */
struct memory {
    uint8_t *bytes;
    uint32_t size;
};

struct image {
    struct memory flash, eeprom;
    uint32_t globals_end; /* in RAM; zero if the file does not say */
    char mcu[32];         /* empty if the file does not say */
    struct function {
        uint32_t start, size;
        struct words name;
    } * functions;
    int function_count;
};

/* Where the AVR linker puts them. The fuses, lock bits and signature come after the EEPROM. */
enum { RAM_START = 0x800000, EEPROM_START = 0x810000, EEPROM_END = 0x820000, FUSES_END = 0x860000 };

enum image_kind { NO_IMAGE, ELF_IMAGE, HEX_IMAGE } image_kind_of(struct input *input);

/* Free the image in any case. */
bool image_read_elf(struct image *image, struct input *input);
bool image_read_hex(struct image *image, struct input *input);
void image_free(struct image *image);

/* At an address as the AVR linker counts them. False if it lies in no AVR's memory. */
bool image_store(struct image *image, uint32_t address, const uint8_t *bytes, uint32_t size);

/* Whether a bootloader, apart from the program, lies across the end of a flash of this size. */
bool image_has_overhanging_bootloader(const struct image *image, uint32_t flash_size);

/* "0x01A4, in loop()" */
struct words address_words(const struct image *image, uint32_t address);

#endif
