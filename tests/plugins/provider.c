/* A BLHA 2 provider of the loop for q q~ -> l v through a W, which can be told to misbehave.
 * Compile it with -DFAULT=name, or set the parameter of that name to the call that should fail. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEXT(name) #name
#define NAME(name) TEXT(name)

static const double pi = 3.14159265358979323846;
static double alpha_s, alpha, mz, mw, ww, failing_call = 3;
static char fault[32] = NAME(FAULT);
static int calls, is_busy;

static int has(const char *name) { return strcmp(fault, name) == 0; }

void OLP_Start(char *path, int *status) {
    static char contract[1 << 16];
    char line[256];
    size_t length = 0;
    FILE *file = fopen(path, "r");
    puts("A banner, as real providers print.");
    fflush(stdout);
    if (has("exits_at_start")) exit(7);
    *status = !has("does_not_start");
    if (has("does_not_start") || has("does_not_answer")) return;
    while (fgets(line, sizeof line, file) && length + 512 < sizeof contract) {
        const char *answer = "OK";
        line[strcspn(line, "\n")] = 0;
        if (strstr(line, "->")) answer = "Process not found";
        /* The label says which beam is the quark. */
        if (!strcmp(line, "2 -1 -> -11 12") || !strcmp(line, "4 -3 -> -11 12")) answer = "1 10";
        if (!strcmp(line, "-1 2 -> -11 12") || !strcmp(line, "-3 4 -> -11 12")) answer = "1 11";
        if (answer[0] == 'P') *status = 0;
        length += (size_t)sprintf(contract + length, "%s | %s\n", line, answer);
    }
    fclose(file);
    file = fopen(path, "w");
    fputs(contract, file);
    fclose(file);
}

void OLP_SetParameter(char *name, double *re, double *im, int *status) {
    (void)im;
    *status = 1;
    if (!strcmp(name, "alphas")) alpha_s = *re;
    else if (!strcmp(name, "alpha")) alpha = *re;
    else if (!strcmp(name, "mass(23)")) mz = *re;
    else if (!strcmp(name, "mass(24)")) mw = *re;
    else if (!strcmp(name, "width(24)")) ww = *re;
    else if (strchr(name, '(')) *status = 2;
    else if (!strcmp(name, "unknown")) *status = 0;
    else snprintf(fault, sizeof fault, "%s", name), failing_call = *re;
}

static double invariant(const double *p, const double *q) {
    return 2 * (p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]);
}

void OLP_EvalSubProcess2(int *label, double *p, double *mu, double *result, double *accuracy) {
    const double s = invariant(p, p + 5), t = invariant(p + 5 * (*label - 10), p + 10);
    const double g2 = 4 * pi * alpha / (1 - mw * mw / (mz * mz)), log_mu = log(*mu * *mu / s);
    const double born = g2 * g2 * t * t / 12 / (pow(s - mw * mw, 2) + pow(mw * ww, 2));
    const double unit = born * alpha_s / (2 * pi) * 4 / 3;
    if (is_busy++) abort();
    result[0] = -2 * unit;
    result[1] = (-3 - 2 * log_mu + has("wrong_pole") * 1e-3) * unit;
    result[2] = (pi * pi - 8 - 3 * log_mu - log_mu * log_mu) * unit;
    result[3] = born * (has("wrong_born") ? 1.001 : 1);
    *accuracy = 1e-10;
    if (++calls >= failing_call) {
        if (has("exits")) exit(0);
        if (has("crashes")) abort();
        if (has("negative")) result[3] = -1;
        if (has("not_a_number")) result[2] = NAN;
    }
    is_busy--;
}
