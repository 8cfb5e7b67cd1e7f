// Reads cases from one file, and writes what the core makes of them to another. Both are made of words.
// A case is a block length, an image and samples, each of the last two after its length. Its answer is the status, and
// if that is NFL_OK the outputs, after their count.
#include "nfl_filter.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Arrays have exactly their size, so that the sanitizer sees a step beyond one.
static int32_t *read_array(FILE *from, size_t *count) {
    int32_t length = 0;
    if (fread(&length, sizeof length, 1, from) != 1) {
        abort();
    }
    *count = (size_t)length;
    int32_t *words = malloc((*count * sizeof *words) + (length == 0));
    if (words == NULL || fread(words, sizeof *words, *count, from) != *count) {
        abort();
    }
    return words;
}

static void write_words(FILE *to, const int32_t *words, size_t count) {
    if (fwrite(words, sizeof *words, count, to) != count) {
        abort();
    }
}

// The filter moves before every block, as it may on nanoCLR's heap.
static size_t run(int32_t **filter, size_t bytes, int32_t *samples, size_t count, size_t block) {
    size_t made = 0;
    for (size_t at = 0; at < count; at += block) {
        int32_t *moved = malloc(bytes);
        memcpy(moved, *filter, bytes);
        free(*filter);
        *filter = moved;
        const size_t outputs = nfl_filter_run(moved, samples + at, count - at < block ? count - at : block);
        memmove(samples + made, samples + at, outputs * sizeof *samples);
        made += outputs;
    }
    return made;
}

int main(int argc, char **argv) {
    FILE *from = argc == 3 ? fopen(argv[1], "rb") : NULL;
    FILE *to = from != NULL ? fopen(argv[2], "wb") : NULL;
    if (to == NULL) {
        abort();
    }
    for (int32_t block = 0; fread(&block, sizeof block, 1, from) == 1;) {
        size_t words = 0;
        size_t count = 0;
        int32_t *image = read_array(from, &words);
        int32_t *samples = read_array(from, &count);
        nfl_shape shape;
        const int32_t status = (int32_t)nfl_image_check(image, words, &shape);
        write_words(to, &status, 1);
        if (status == NFL_OK) {
            const size_t bytes = (size_t)shape.words * sizeof *image;
            int32_t *filter = malloc(bytes);
            int32_t earlier[] = {32767, -32768, 12345};
            nfl_filter_load(filter, image);
            nfl_filter_run(filter, earlier, 3);
            nfl_filter_reset(filter);
            const int32_t made = (int32_t)run(&filter, bytes, samples, count, (size_t)block);
            write_words(to, &made, 1);
            write_words(to, samples, (size_t)made);
            free(filter);
        }
        free(samples);
        free(image);
    }
    return fclose(from) | fclose(to);
}
