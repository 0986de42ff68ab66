package dev.lanewise.ir;

/**
 * {@link Math#fma}, which takes microseconds on a CPU without the instruction. There this rounds the exact sum to odd
 * first, after which rounding to nearest gives the same bits (Boldo and Melquiond).
 */
public final class FusedMultiplyAdd {
    private static final boolean IN_HARDWARE = isQuick();

    private FusedMultiplyAdd() {}

    /** Asking the JVM for its flags takes longer than many runs do. A wrong answer costs only time. */
    private static boolean isQuick() {
        int calls = 16;
        float sum = 0.3f;
        for (int attempt = 0; attempt < 3; attempt++) {
            long start = System.nanoTime();
            for (int n = 0; n < calls; n++) {
                sum = Math.fma(sum, 0.7f, 0.1f);
            }
            if (System.nanoTime() - start < calls * 200L) {
                return true;
            }
        }
        return false;
    }

    public static float of(float a, float b, float c) {
        return IN_HARDWARE ? Math.fma(a, b, c) : emulated(a, b, c);
    }

    public static double of(double a, double b, double c) {
        return IN_HARDWARE ? Math.fma(a, b, c) : emulated(a, b, c);
    }

    static float emulated(float a, float b, float c) {
        return (float) sumToOdd((double) a * b, c);
    }

    static double emulated(double a, double b, double c) {
        double product = a * b;
        if (a == 0 || b == 0) {
            return product + c;
        }
        if (!isModerate(a) || !isModerate(b) || !(c == 0 || isModerate(c))) {
            return Math.fma(a, b, c);
        }
        double aHigh = highHalf(a);
        double bHigh = highHalf(b);
        double aLow = a - aHigh;
        double bLow = b - bHigh;
        double productError = (((aHigh * bHigh - product) + aHigh * bLow) + aLow * bHigh) + aLow * bLow;
        double sum = product + c;
        return sum + sumToOdd(sumError(product, c, sum), productError);
    }

    /** Nothing overflows or loses bits to underflow in a product of such numbers. */
    private static boolean isModerate(double x) {
        return Math.abs(x) > 0x1p-400 && Math.abs(x) < 0x1p400;
    }

    private static double highHalf(double x) {
        double scaled = x * (0x1p27 + 1);
        return scaled - (scaled - x);
    }

    private static double sumError(double a, double b, double sum) {
        double part = sum - a;
        return (a - (sum - part)) + (b - part);
    }

    private static double sumToOdd(double a, double b) {
        double sum = a + b;
        double error = sumError(a, b, sum);
        if (!(Math.abs(error) > 0)) {
            return sum;
        }
        long bits = Double.doubleToRawLongBits(sum);
        return Double.longBitsToDouble(((error < 0) == (sum < 0) ? bits : bits - 1) | 1);
    }
}
