/* The processor's peak on one thread: independent fused multiply-adds on its widest vectors.
 *
 *   gcc -O2 -march=native -ffp-contract=fast peak.c && ./a.out
 */
#include <stdio.h>
#include <time.h>

#if defined(__AVX512F__)
enum { LANES = 8 };
#elif defined(__AVX__)
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif
enum { CHAINS = 12, ROUNDS = 200000000 };

typedef double vector __attribute__((vector_size(8 * LANES)));

int main(int argc, char **argv) {
    (void)argv;
    /* Values that the compiler cannot know. */
    vector factor = (vector){0} + 0.999 / argc, shift = factor / 1000, sums[CHAINS];
    for (int i = 0; i < CHAINS; i++)
        sums[i] = shift * (double)i;
    clock_t started = clock();
    for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++)
            sums[i] = sums[i] * factor + shift;
    }
    double seconds = (double)(clock() - started) / CLOCKS_PER_SEC, checksum = 0;
    for (int i = 0; i < CHAINS; i++)
        checksum += sums[i][0];
    printf("{\"gigaflops\": %.1f, \"checksum\": %g}\n", 2e-9 * LANES * CHAINS * ROUNDS / seconds, checksum);
}
