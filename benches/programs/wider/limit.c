/* The programs of this folder in C, with no checks.  usage: limit NAME REPEATS */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In place of RND, the cheapest generator that would do. */
static unsigned seed;
static double chance(void) { return (seed = seed * 1664525 + 1013904223) / 4294967296.0; }

static double moves, pegs;
static void tower(int n, double from, double to, double via) {
    if (n == 0) return;
    tower(n - 1, from, via, to);
    moves++, pegs += from * to;
    tower(n - 1, via, to, from);
}
static double hanoi(void) {
    moves = pegs = 0;
    tower(11, 1, 3, 2);
    return moves + pegs;
}

static double life(void) {
    static double a[26][26], b[26][26];
    double s = 0;
    for (int i = 1; i <= 24; i++)
        for (int j = 1; j <= 24; j++) a[i][j] = (i * 7 + j * j) % 5 < 2;
    for (int g = 1; g <= 6; g++) {
        for (int i = 1; i <= 24; i++)
            for (int j = 1; j <= 24; j++) {
                double n = -a[i][j];
                for (int x = -1; x <= 1; x++)
                    for (int y = -1; y <= 1; y++) n += a[i + x][j + y];
                b[i][j] = 0;
                if (n == 3 || (n == 2 && a[i][j] == 1)) b[i][j] = 1, s++;
            }
        for (int i = 1; i <= 24; i++)
            for (int j = 1; j <= 24; j++) a[i][j] = b[i][j];
    }
    return s;
}

double tally[13];
static int roll(void) {
    int d = (int)(chance() * 6) + 1;
    d += (int)(chance() * 6) + 1;
    tally[d]++;
    return d;
}
static double dice(void) {
    double w = 0, l = 0;
    seed = 1;
    for (int i = 2; i <= 12; i++) tally[i] = 0;
    for (int g = 1; g <= 600; g++) {
        int d = roll(), p = d;
        if (d == 7 || d == 11) w++;
        else if (d == 2 || d == 3 || d == 12) l++;
        else {
            do d = roll(); while (d != 7 && d != p);
            if (d == 7) l++; else w++;
        }
    }
    return w + l + floor(w / l + .5);
}

static double curve(double x) { return x * (x * (x * .25 - 1.5) + 2.25) + 1 / (1 + x * x); }
static double simpson(void) {
    double a = 0, b = 3, h = (b - a) / 2000, s = curve(a) + curve(b);
    for (int i = 1; i < 2000; i++) s += (i % 2 ? 4 : 2) * curve(a + i * h);
    return s * h / 3;
}

static double crc(void) {
    int c = 0;
    double s = 0;
    for (int i = 1; i <= 500; i++) {
        c ^= (i * 37 + 11) & 255;
        for (int k = 1; k <= 8; k++) c = c & 1 ? c / 2 ^ 20481 : c / 2;
        s += c & 255;
    }
    return s + c;
}

static double euclid(void) {
    double s = 0;
    for (int i = 1; i <= 50; i++)
        for (int j = 1; j <= 50; j++) {
            int a = i * 13, b = j * 7;
            while (b) {
                int t = a % b;
                a = b, b = t;
            }
            s += a;
        }
    return s;
}

static double names(void) {
    static char pool[61][8], *n[61];
    int x = 7;
    double s = 0;
    for (int i = 1; i <= 60; i++) {
        for (int k = 0; k < 6; k++) x = (x * 109 + 89) % 1024, pool[i][k] = 65 + x / 205;
        n[i] = pool[i];
    }
    for (int i = 1; i <= 59; i++)
        for (int j = 1; j <= 60 - i; j++)
            if (strcmp(n[j], n[j + 1]) > 0) {
                char *t = n[j];
                n[j] = n[j + 1], n[j + 1] = t, s++;
            }
    return s + n[30][0];
}

static double digits(void) {
    double s = 0;
    for (int n = 1000; n <= 1300; n++) {
        char a[16], b[16] = "";
        int length = sprintf(a, "%d", n * 7);
        for (int i = 0; i < length; i++) s += a[i] - '0', b[length - 1 - i] = a[i];
        if (!strcmp(a, b)) s += 100;
        b[3] = 0;
        s += atoi(b);
    }
    return s;
}

int codes[] = {0, 1, 3, 1, 3, 2, 4, 7, 3, 2, 5, 6, 8}, operands[] = {0, 0, 1, 900, 2, 1, 2, 255, 1, 2, 1, 4, 0};
static double machine(void) {
    static double m[6];
    double a = 0, n = 0;
    for (int p = 1;;) {
        int k = codes[p], v = operands[p];
        p++, n++;
        switch (k) {
        case 1: a = v; break;
        case 2: a = m[v]; break;
        case 3: m[v] = a; break;
        case 4: a += m[v]; break;
        case 5: a -= v; break;
        case 6: if (a > 0) p = v; break;
        case 7: a = (int)a & v; break;
        default: return n + m[1];
        }
    }
}

static double gauss(void) {
    static double a[17][18], x[17];
    double t = 0;
    for (int i = 1; i <= 16; i++)
        for (int j = 1; j <= 17; j++) a[i][j] = 1.0 / (i + j) + (i == j ? 2 : 0);
    for (int k = 1; k < 16; k++)
        for (int i = k + 1; i <= 16; i++) {
            double f = a[i][k] / a[k][k];
            for (int j = k; j <= 17; j++) a[i][j] -= f * a[k][j];
        }
    for (int i = 16; i >= 1; i--) {
        double s = a[i][17];
        for (int j = i + 1; j <= 16; j++) s -= a[i][j] * x[j];
        t += x[i] = s / a[i][i];
    }
    return 100 * t;
}

static double orbit(void) {
    double x = 1, y = 0, u = 0, v = 1.1, h = .005;
    for (int i = 1; i <= 1000; i++) {
        double d = sqrt(pow(x, 2) + pow(y, 2));
        u += -x / pow(d, 3) * h, v += -y / pow(d, 3) * h, x += u * h, y += v * h;
    }
    return x * x + y * y;
}

static double board[9][9];
int leap_x[] = {2, 1, -1, -2, -2, -1, 1, 2}, leap_y[] = {1, 2, 2, 1, -1, -2, -2, -1};
static int is_free(int c, int d) { return c >= 1 && c <= 8 && d >= 1 && d <= 8 && board[c][d] == 0; }
static double knight(void) {
    double s = 0;
    for (int f = 1; f <= 4; f++) {
        memset(board, 0, sizeof board);
        for (int x = f, y = 1, n = 1, m = 0, x1 = 0, y1 = 0; m < 9; x = x1, y = y1, n++) {
            board[x][y] = n, s += n * x, m = 9;
            for (int i = 0; i < 8; i++) {
                int e = x + leap_x[i], g = y + leap_y[i], w = 0;
                if (!is_free(e, g)) continue;
                for (int j = 0; j < 8; j++) w += is_free(e + leap_x[j], g + leap_y[j]);
                if (w < m) m = w, x1 = e, y1 = g;
            }
        }
    }
    return s;
}

struct item { const char *name; double count, price; } items[] = {
    {"SCREW", 120, .04}, {"NUT", 80, .03}, {"SAW", 2, 14.5}, {"HAMMER", 3, 9.95}, {"SPRING", 25, .6},
    {"WIRE", 12, 1.25}, {"GLUE", 4, 3.4}, {"PLANK", 16, 7.8}, {"NONE", -1, 0}};
static double invoice(void) {
    double t = 0;
    for (int k = 1; k <= 40; k++)
        for (struct item *it = items; it->count >= 0; it++) {
            double v = floor(it->count * it->price * 1.14 * 100 + .5) / 100;
            t += it->name[0] == 'S' && it->count >= 10 ? v * .95 : v;
        }
    return t;
}

static void part(double *a, int low, int high) {
    while (low < high) {
        int i = low, j = high;
        double v = a[(i + j) / 2];
        while (i <= j) {
            while (a[i] < v) i++;
            while (a[j] > v) j--;
            if (i > j) break;
            double t = a[i];
            a[i++] = a[j], a[j--] = t;
        }
        part(a, low, j);
        low = i;
    }
}
static double quick(void) {
    static double a[501];
    for (int i = 1, x = 5; i <= 500; i++) x = (x * 421 + 17) % 9973, a[i] = x / 100.0;
    part(a, 1, 500);
    return a[100] + a[250] + a[400];
}

double visited[21][21];
static double walk(void) {
    double h = 0, t = 0;
    seed = 3;
    for (int i = 1, x = 10, y = 10; i <= 3000; i++) {
        switch ((int)(chance() * 4)) {
        case 0: x++; break;
        case 1: x--; break;
        case 2: y++; break;
        default: y--;
        }
        if (x < 0 || x > 20 || y < 0 || y > 20) x = y = 10;
        visited[x][y] = i;
        if (chance() < .5) h++; else t++;
    }
    return h + t + floor(h / t + .5);
}

static double heat(void) {
    static double t[18][18];
    double e = 0;
    for (int i = 0; i <= 17; i++) {
        for (int j = 0; j <= 17; j++) t[i][j] = 0;
        t[i][0] = 100;
    }
    for (int k = 1; k <= 12; k++) {
        e = 0;
        for (int i = 1; i <= 16; i++)
            for (int j = 1; j <= 16; j++) {
                double n = (t[i - 1][j] + t[i + 1][j] + t[i][j - 1] + t[i][j + 1]) / 4;
                if (fabs(n - t[i][j]) > e) e = fabs(n - t[i][j]);
                t[i][j] = n;
            }
    }
    return t[8][3] + e;
}

int main(int argc, char **argv) {
    static struct { const char *name; double (*volatile run)(void); } all[] = {
        {"hanoi", hanoi}, {"life", life}, {"dice", dice}, {"simpson", simpson},
        {"crc", crc}, {"euclid", euclid}, {"names", names}, {"digits", digits},
        {"machine", machine}, {"gauss", gauss}, {"orbit", orbit}, {"knight", knight},
        {"invoice", invoice}, {"quick", quick}, {"walk", walk}, {"heat", heat}};
    for (size_t b = 0; argc == 3 && b < sizeof all / sizeof *all; b++) {
        if (strcmp(argv[1], all[b].name)) continue;
        double result = 0;
        for (long r = atol(argv[2]); r > 0; r--) result = all[b].run();
        printf("%.9g\n", result);
        return 0;
    }
    return 2;
}
