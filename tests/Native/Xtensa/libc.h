// As much of a C library as the engine and its test programs use. It stands in for stdio.h, stdlib.h and string.h.
#include <stddef.h>

typedef int FILE;

FILE *fopen(const char *path, const char *mode);
size_t fread(void *to, size_t size, size_t count, FILE *file);
size_t fwrite(const void *from, size_t size, size_t count, FILE *file);
int fclose(FILE *file);
void *malloc(size_t bytes);
void free(void *block);
void abort(void);
void *memset(void *to, int value, size_t bytes);
void *memcpy(void *to, const void *from, size_t bytes);
void *memmove(void *to, const void *from, size_t bytes);
