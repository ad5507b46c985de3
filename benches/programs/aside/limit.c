/* The programs of this folder in C, with no checks.  usage: limit NAME REPEATS */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In place of RND, the cheapest generator that would do. */
static unsigned seed;
static double chance(void) { return (seed = seed * 1664525 + 1013904223) / 4294967296.0; }

int lines[8][3] = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}, {1, 4, 7}, {2, 5, 8}, {3, 6, 9}, {1, 5, 9}, {3, 5, 7}};
static double cells[10], positions;
static double best(double p) {
    double v = -2;
    positions++;
    for (int i = 0; i < 8; i++)
        if (cells[lines[i][0]] + cells[lines[i][1]] + cells[lines[i][2]] == -3 * p) return -1;
    for (int m = 1; m <= 9; m++) {
        if (cells[m] != 0) continue;
        cells[m] = p;
        double e = best(-p);
        cells[m] = 0;
        if (-e > v) v = -e;
    }
    return v == -2 ? 0 : v;
}
static double noughts(void) {
    memset(cells, 0, sizeof cells);
    cells[1] = cells[9] = 1, cells[2] = -1, positions = 0;
    double e = best(-1);
    return positions + e;
}

static double calendar(void) {
    double c[7] = {0}, s = 0;
    for (int y = 1901; y <= 1912; y++)
        for (int m = 1; m <= 12; m++) {
            int l = m == 2 ? 28 + (y % 4 == 0 && y % 100) : m == 4 || m == 6 || m == 9 || m == 11 ? 30 : 31;
            for (int d = 1; d <= l; d++) {
                int a = y - (m < 3), b = m < 3 ? m + 12 : m;
                int w = (d + 13 * (b + 1) / 5 + a + a / 4 - a / 100 + a / 400) % 7;
                c[w]++;
                if (d == 13 && w == 6) s += y;
            }
        }
    return s + c[0];
}

static double poker(void) {
    double d[53], c[13], s = 0, t = 0;
    seed = 2;
    for (int i = 1; i <= 52; i++) d[i] = i - 1;
    for (int g = 1; g <= 40; g++) {
        for (int i = 52; i >= 2; i--) {
            int j = (int)(i * chance() + 1);
            double x = d[i];
            d[i] = d[j], d[j] = x;
        }
        for (int h = 0; h <= 45; h += 5) {
            for (int k = 0; k <= 12; k++) c[k] = 0;
            for (int k = 1; k <= 5; k++) s += c[(int)d[h + k] % 13]++, t++;
        }
    }
    return t + floor(s / 400 + .5);
}

static double slope(double x, double y) { return y * (1.2 - .01 * y) - .3 * x; }
static double runge(void) {
    double x = 0, y = 2, h = .01;
    for (int i = 1; i <= 1000; i++) {
        double k1 = slope(x, y);
        x += h / 2;
        double k2 = slope(x, y + h * k1 / 2), k3 = slope(x, y + h * k2 / 2);
        x += h / 2;
        y += h * (k1 + 2 * k2 + 2 * k3 + slope(x, y + h * k3)) / 6;
    }
    return y;
}

int worth[] = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1};
const char *signs[] = {"M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"};
static double roman(void) {
    char a[32], b[32] = "", line[48];
    double s = 0;
    for (int y = 1700; y <= 1999; y++) {
        a[0] = 0;
        for (int i = 0, n = y; i < 13; i++)
            for (; n >= worth[i]; n -= worth[i]) strcat(a, signs[i]);
        s += sprintf(line, " %d %s", y, a) + (strcmp(a, b) > 0);
        s += atoi(line + 3);
        strcpy(b, a);
    }
    return s;
}

static double paths(void) {
    static double d[19][19], f[19], e[19];
    double s = 0;
    for (int i = 1; i <= 18; i++)
        for (int j = 1; j <= 18; j++) d[i][j] = ((i * 29 + j * j * 7) & 63) + 1;
    for (int a = 1; a <= 18; a++) {
        for (int i = 1; i <= 18; i++) f[i] = 0, e[i] = 9999;
        for (e[a] = 0;;) {
            int k = 0;
            double m = 9999;
            for (int i = 1; i <= 18; i++)
                if (f[i] == 0 && e[i] < m) m = e[i], k = i;
            if (!k) break;
            f[k] = 1, s += m;
            for (int i = 1; i <= 18; i++)
                if (f[i] == 0 && m + d[k][i] < e[i]) e[i] = m + d[k][i];
        }
    }
    return s;
}

static double spigot(void) {
    static double a[201];
    double s = 0;
    for (int i = 1; i <= 200; i++) a[i] = 2;
    for (int j = 1; j <= 30; j++) {
        int c = 0;
        for (int i = 200; i >= 1; i--) {
            int x = 10 * (int)a[i] + c * i, d = 2 * i - 1;
            c = x / d, a[i] = x % d;
        }
        a[1] = c % 10, s += c / 10 * j;
    }
    return s;
}

static double trend(void) {
    static double x[301], y[301];
    double t = 0;
    for (int i = 1; i <= 300; i++) x[i] = i / 10.0, y[i] = 3.5 + .8 * x[i] + ((i * 13 & 31) - 15) / 8.0;
    for (int n = 50; n <= 300; n += 50) {
        double s1 = 0, s2 = 0, s3 = 0, s4 = 0, v = 0;
        for (int i = 1; i <= n; i++) s1 += x[i], s2 += y[i], s3 += x[i] * x[i], s4 += x[i] * y[i];
        double b = (n * s4 - s1 * s2) / (n * s3 - s1 * s1), a = (s2 - b * s1) / n;
        for (int i = 1; i <= n; i++) v += (y[i] - a - b * x[i]) * (y[i] - a - b * x[i]) / n;
        t += b + sqrt(v);
    }
    return t;
}

int main(int argc, char **argv) {
    static struct { const char *name; double (*volatile run)(void); } all[] = {
        {"noughts", noughts}, {"calendar", calendar}, {"poker", poker}, {"runge", runge},
        {"roman", roman}, {"paths", paths}, {"spigot", spigot}, {"trend", trend}};
    for (size_t b = 0; argc == 3 && b < sizeof all / sizeof *all; b++) {
        if (strcmp(argv[1], all[b].name)) continue;
        double result = 0;
        for (long r = atol(argv[2]); r > 0; r--) result = all[b].run();
        printf("%.9g\n", result);
        return 0;
    }
    return 2;
}
