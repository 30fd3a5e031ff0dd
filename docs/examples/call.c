// Calls the routine that `triskelia compile` writes, at one decay of a photon to three jets.
#include <stdio.h>
#include <stdlib.h>

extern const int triskelia_count;
extern const char *const triskelia_masters[];
int triskelia_coefficients(const double momenta[][4], double *coefficients);

int main(void) {
    const double momenta[4][4] = {
        {13, 5, 12, 0},  // the protojet a
        {15, 9, -12, 0}, // the protojet b
        {14, -14, 0, 0}, // leg 1, the third jet
        {-42, 0, 0, 0},  // leg 2, the photon, which comes in
    };
    double *coefficients = malloc(triskelia_count * sizeof(double));
    const int digits = coefficients ? triskelia_coefficients(momenta, coefficients) : 0;
    if (digits == 0) {
        fputs("this point is degenerate\n", stderr);
        return 1;
    }
    printf("%d masters, %d digits\n", triskelia_count, digits);
    for (int n = 0; n < triskelia_count; n++) {
        printf("%+.*e * %s\n", digits - 1, coefficients[n], triskelia_masters[n]);
    }
    free(coefficients);
    return 0;
}
