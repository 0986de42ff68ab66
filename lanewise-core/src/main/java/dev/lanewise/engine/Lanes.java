package dev.lanewise.engine;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Type;
import java.util.Arrays;

/** The arrays that hold one value per lane: {@code int[]}, {@code float[]} and so on by type, and a mask for booleans. */
final class Lanes {
    private Lanes() {}

    static Object allocate(Type type, int lanes) {
        return switch (type) {
            case BOOL -> Masks.of(lanes);
            case I32 -> new int[lanes];
            case I64 -> new long[lanes];
            case F32 -> new float[lanes];
            case F64 -> new double[lanes];
        };
    }

    /** Returns one lane in the form of {@link Constant#bits}. */
    static long get(Type type, Object array, int lane) {
        return switch (type) {
            case BOOL -> (((long[]) array)[lane >> 6] >>> lane) & 1;
            case I32 -> ((int[]) array)[lane];
            case I64 -> ((long[]) array)[lane];
            case F32 -> Float.floatToRawIntBits(((float[]) array)[lane]);
            case F64 -> Double.doubleToRawLongBits(((double[]) array)[lane]);
        };
    }

    static void set(Type type, Object array, int lane, long bits) {
        switch (type) {
            case BOOL -> Masks.set((long[]) array, lane, bits != 0);
            case I32 -> ((int[]) array)[lane] = (int) bits;
            case I64 -> ((long[]) array)[lane] = bits;
            case F32 -> ((float[]) array)[lane] = Float.intBitsToFloat((int) bits);
            case F64 -> ((double[]) array)[lane] = Double.longBitsToDouble(bits);
        }
    }

    /** Sets all lanes by doubling, which is as quick before the JVM has compiled anything as after. */
    static void fill(Type type, Object array, int lanes, long bits) {
        if (type == Type.BOOL) {
            Arrays.fill((long[]) array, -bits);
            return;
        }
        for (int lane = 0; lane < 8; lane++) {
            set(type, array, lane, bits);
        }
        for (int done = 8; done < lanes; done *= 2) {
            System.arraycopy(array, 0, array, done, Math.min(done, lanes - done));
        }
    }

    static void fill(Type type, Object array, int from, int to, long bits) {
        switch (type) {
            case BOOL -> {
                for (int lane = from; lane < to; lane = (lane | 63) + 1) {
                    long range = (-1L << lane) & (to >> 6 == lane >> 6 ? ~(-1L << to) : -1L);
                    ((long[]) array)[lane >> 6] = (((long[]) array)[lane >> 6] & ~range) | (-bits & range);
                }
            }
            case I32 -> Arrays.fill((int[]) array, from, to, (int) bits);
            case I64 -> Arrays.fill((long[]) array, from, to, bits);
            case F32 -> Arrays.fill((float[]) array, from, to, Float.intBitsToFloat((int) bits));
            case F64 -> Arrays.fill((double[]) array, from, to, Double.longBitsToDouble(bits));
        }
    }

    /** Sets the lanes that {@code lanes} has of the 64 that start at {@code 64 * word}. */
    static void fillMasked(Type type, Object array, int word, long lanes, long bits) {
        if (lanes == -1) {
            fill(type, array, word << 6, (word + 1) << 6, bits);
            return;
        }
        for (long rest = lanes; rest != 0; rest &= rest - 1) {
            set(type, array, (word << 6) + Long.numberOfTrailingZeros(rest), bits);
        }
    }

    static void copy(Type type, Object from, Object to, int lanes) {
        System.arraycopy(from, 0, to, 0, type == Type.BOOL ? lanes >> 6 : lanes);
    }

    /** Copies the lanes that {@code bits} has of the 64 that start at {@code 64 * word}. */
    static void copy(Type type, Object from, Object to, int word, long bits) {
        int first = word << 6;
        if (type == Type.BOOL) {
            long[] target = (long[]) to;
            target[word] = (target[word] & ~bits) | (((long[]) from)[word] & bits);
        } else if (bits == -1) {
            System.arraycopy(from, first, to, first, 64);
        } else if (from instanceof int[] source && to instanceof int[] target) {
            for (long rest = bits; rest != 0; rest &= rest - 1) {
                int lane = first + Long.numberOfTrailingZeros(rest);
                target[lane] = source[lane];
            }
        } else if (from instanceof float[] source && to instanceof float[] target) {
            for (long rest = bits; rest != 0; rest &= rest - 1) {
                int lane = first + Long.numberOfTrailingZeros(rest);
                target[lane] = source[lane];
            }
        } else {
            for (long rest = bits; rest != 0; rest &= rest - 1) {
                int lane = first + Long.numberOfTrailingZeros(rest);
                set(type, to, lane, get(type, from, lane));
            }
        }
    }
}
