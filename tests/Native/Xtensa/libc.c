// Debian has no C library for Xtensa. Copies here are of whole words, and go downward if they overlap.
#include "libc.h"

#include <stdint.h>

enum { OPEN = 8, CLOSE = 9, READ = 12, WRITE = 13, MAP = 80, UNMAP = 81, PROTECT = 82, EXIT = 118 };
enum { CREATE_TO_WRITE = 01101, READ_AND_WRITE = 3, PRIVATE_ZEROS = 0x802, PAGE = 4096 };

// NOLINTBEGIN(performance-no-int-to-ptr, bugprone-reserved-identifier, cert-*, misc-non-copyable-objects)
intptr_t call_kernel(int number, intptr_t first, intptr_t second, intptr_t third, intptr_t fourth);

FILE *fopen(const char *path, const char *mode) {
    FILE *file = malloc(sizeof *file);
    *file = (int)call_kernel(OPEN, (intptr_t)path, mode[0] == 'w' ? CREATE_TO_WRITE : 0, 0600, 0);
    return file;
}

size_t fread(void *to, size_t size, size_t count, FILE *file) {
    return (size_t)call_kernel(READ, *file, (intptr_t)to, (intptr_t)(size * count), 0) / size;
}

size_t fwrite(const void *from, size_t size, size_t count, FILE *file) {
    return (size_t)call_kernel(WRITE, *file, (intptr_t)from, (intptr_t)(size * count), 0) / size;
}

int fclose(FILE *file) { return (int)call_kernel(CLOSE, *file, 0, 0, 0); }

// A block is zeroed, and ends at a page that cannot be touched, so that a load or a store beyond it ends the program.
void *malloc(size_t bytes) {
    const intptr_t used = ((intptr_t)bytes + 3) & ~3;
    const intptr_t room = (used + PAGE + 3) & ~(PAGE - 1);
    const intptr_t start = call_kernel(MAP, 0, room + PAGE, READ_AND_WRITE, PRIVATE_ZEROS);
    call_kernel(PROTECT, start + room, PAGE, 0, 0);
    intptr_t *block = (intptr_t *)(start + room - used);
    block[-1] = room;
    return block;
}

void free(void *block) {
    const intptr_t *room = (intptr_t *)block - 1;
    call_kernel(UNMAP, (intptr_t)room & ~(PAGE - 1), *room + PAGE, 0, 0);
}

void abort(void) { call_kernel(EXIT, 1, 0, 0, 0); }

void *memset(void *to, int value, size_t bytes) {
    for (size_t i = 0; i < bytes; i++) {
        ((char *)to)[i] = (char)value;
    }
    return to;
}

void *memmove(void *to, const void *from, size_t bytes) {
    for (size_t i = 0; i < bytes / sizeof(int32_t); i++) {
        ((int32_t *)to)[i] = ((const int32_t *)from)[i];
    }
    return to;
}

void *memcpy(void *to, const void *from, size_t bytes) { return memmove(to, from, bytes); }

uint64_t __udivdi3(uint64_t dividend, uint64_t divisor) {
    uint64_t quotient = 0;
    for (int bit = 63; bit >= 0; bit--) {
        if (dividend >> bit >= divisor) {
            dividend -= divisor << bit;
            quotient |= (uint64_t)1 << bit;
        }
    }
    return quotient;
}
// NOLINTEND(performance-no-int-to-ptr, bugprone-reserved-identifier, cert-*, misc-non-copyable-objects)
