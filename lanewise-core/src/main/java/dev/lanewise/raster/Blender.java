package dev.lanewise.raster;

import dev.lanewise.image.NumericFormat;
import java.util.Arrays;

/** Blends many lanes at once. A colour is an array for each of red, green, blue and alpha. One for each thread. */
final class Blender {
    private final ColorBlendState.Attachment state;
    private final ColorBlendState.Constants constants;
    private final NumericFormat numeric;
    private final float[] sourceFactors;
    private final float[] destinationFactors;

    /** What the attachment holds. A format without alpha has 1 there. */
    final float[][] destination;

    final float[][] result;

    Blender(ColorBlendState.Attachment state, ColorBlendState.Constants constants, NumericFormat numeric, int lanes) {
        this.state = state;
        this.constants = constants;
        this.numeric = numeric;
        this.sourceFactors = new float[lanes];
        this.destinationFactors = new float[lanes];
        this.destination = new float[][] {new float[lanes], new float[lanes], new float[lanes], new float[lanes]};
        this.result = new float[][] {new float[lanes], new float[lanes], new float[lanes], new float[lanes]};
        Arrays.fill(destination[3], 1);
    }

    /** Clamps to the range of a fixed-point format, as blending does with its inputs. */
    void clamp(float[] values, int from, int end) {
        if (numeric.isNormalized()) {
            float lowest = numeric.isSigned() ? -1 : 0;
            for (int lane = from; lane < end; lane++) {
                float value = values[lane];
                if (!(value >= lowest && value <= 1)) {
                    values[lane] = value > 1 ? 1 : value < lowest ? lowest : 0;
                }
            }
        }
    }

    /** Fills in {@link #result}. The sources are {@linkplain #clamp clamped}, and the second follows the first. */
    void blend(float[][] sources, int from, int end) {
        for (int channel = 0; channel < 4; channel++) {
            ColorBlendState.Equation equation = channel == 3 ? state.alpha() : state.color();
            float[] source = sources[channel];
            float[] stored = destination[channel];
            float[] into = result[channel];
            BlendOp op = equation.op();
            if (op == BlendOp.MIN || op == BlendOp.MAX) {
                for (int lane = from; lane < end; lane++) {
                    into[lane] = op == BlendOp.MIN
                            ? Math.min(source[lane], stored[lane])
                            : Math.max(source[lane], stored[lane]);
                }
                continue;
            }
            float[] first = factors(equation.srcFactor(), channel, sources, sourceFactors, from, end);
            float[] second = factors(equation.dstFactor(), channel, sources, destinationFactors, from, end);
            float sourceSign = op == BlendOp.REVERSE_SUBTRACT ? -1 : 1;
            float storedSign = op == BlendOp.SUBTRACT ? -1 : 1;
            // A factor of zero drops its term, even an infinite one, as on GPUs.
            float[] left = equation.srcFactor() == BlendFactor.ZERO ? first : source;
            float[] right = equation.dstFactor() == BlendFactor.ZERO ? second : stored;
            for (int lane = from; lane < end; lane++) {
                into[lane] = sourceSign * left[lane] * first[lane] + storedSign * right[lane] * second[lane];
            }
        }
    }

    /** Returns a factor for each lane: in {@code scratch}, unless an input holds them already. */
    private float[] factors(BlendFactor factor, int channel, float[][] sources, float[] scratch, int from, int end) {
        float[] values = switch (factor) {
            case ZERO, ONE -> filled(scratch, 0, from, end);
            case SRC_COLOR, ONE_MINUS_SRC_COLOR -> sources[channel];
            case DST_COLOR, ONE_MINUS_DST_COLOR -> destination[channel];
            case SRC_ALPHA, ONE_MINUS_SRC_ALPHA -> sources[3];
            case DST_ALPHA, ONE_MINUS_DST_ALPHA -> destination[3];
            case CONSTANT_COLOR, ONE_MINUS_CONSTANT_COLOR -> filled(scratch, constants.get(channel), from, end);
            case CONSTANT_ALPHA, ONE_MINUS_CONSTANT_ALPHA -> filled(scratch, constants.alpha(), from, end);
            case SRC1_COLOR, ONE_MINUS_SRC1_COLOR -> sources[4 + channel];
            case SRC1_ALPHA, ONE_MINUS_SRC1_ALPHA -> sources[7];
            case SRC_ALPHA_SATURATE -> {
                for (int lane = from; lane < end; lane++) {
                    scratch[lane] = channel == 3 ? 1 : Math.min(sources[3][lane], 1 - destination[3][lane]);
                }
                yield scratch;
            }
        };
        if (!factor.isComplement()) {
            return values;
        }
        for (int lane = from; lane < end; lane++) {
            scratch[lane] = 1 - values[lane];
        }
        if (numeric == NumericFormat.SNORM) {
            clamp(scratch, from, end);
        }
        return scratch;
    }

    private float[] filled(float[] values, float value, int from, int end) {
        values[from] = value;
        clamp(values, from, from + 1);
        Arrays.fill(values, from, end, values[from]);
        return values;
    }
}
