/* Reads a text file of two columns of numbers, whose first column rises. */
#ifndef COLUMNS_H
#define COLUMNS_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { size_t rows; double *x, *y; } columns;

static inline void refuse(const char *path, size_t line, const char *rule) {
    if (line) fprintf(stderr, "%s, line %zu: %s\n", path, line, rule);
    else fprintf(stderr, "%s: %s\n", path, rule);
    exit(EXIT_FAILURE);
}

/* Spaces, tabs, commas or semicolons part the columns. Empty lines, comments and a heading are skipped. */
static inline columns read_columns(const char *path) {
    static const char *const separators = " \t,;\"\r\n\xEF\xBB\xBF"; /* With the mark that Windows puts first. */
    FILE *file = fopen(path, "r");
    if (!file) perror(path), exit(EXIT_FAILURE);
    columns table = {0, NULL, NULL};
    char text[4096];
    for (size_t line = 1, room = 0; fgets(text, sizeof text, file); line++) {
        text[strcspn(text, "#")] = '\0';
        double numbers[2] = {0, 0};
        size_t fields = 0, good = 0;
        int ends_in_number = 0;
        for (char *end, *field = strtok(text, separators); field; field = strtok(NULL, separators), fields++) {
            const double number = strtod(field, &end);
            ends_in_number = *end == '\0';
            if (ends_in_number && good == fields && good++ < 2) numbers[fields] = number;
        }
        if (fields == 0 || (table.rows == 0 && good == 0 && !ends_in_number)) continue;
        if (good != 2 || fields != 2 || !isfinite(numbers[0] + numbers[1]))
            refuse(path, line, "a row must be two finite numbers, with a point for the decimals; put # before any other text");
        if (table.rows && numbers[0] <= table.x[table.rows - 1]) refuse(path, line, "the first column must rise; sort the rows");
        if (table.rows == room) {
            room = 2 * room + 1024;
            table.x = realloc(table.x, room * sizeof(double)), table.y = realloc(table.y, room * sizeof(double));
            if (!table.x || !table.y) refuse(path, line, "the file does not fit into memory");
        }
        table.x[table.rows] = numbers[0], table.y[table.rows++] = numbers[1];
    }
    fclose(file);
    if (table.rows < 2) refuse(path, 0, "it must be plain text with two or more rows of two numbers");
    return table;
}

#endif
