package dev.lanewise.raster;

import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.memory.Storage;
import dev.lanewise.raster.ColorBlendState.Equation;

/** Combines a colour with one texel of any format: blending, the logic operation and the write mask. One for each thread. */
final class Blender {
    private static final float[] CONSTANTS = new float[4];

    private final ColorBlendState state;
    private final Format format;
    private final Storage storage;
    private final NumericFormat numeric;
    private final LogicOp logicOp;
    private final boolean blends;
    private final float[] source = new float[4];
    private final float[] second = new float[4];
    private final float[] stored = new float[4];
    private final float[] result = new float[4];

    Blender(ColorBlendState state, Format format, Storage storage) {
        this.state = state;
        this.format = format;
        this.storage = storage;
        this.numeric = format.numeric();
        LogicOp asked = state.logicOp();
        // A logic operation turns blending off even for the formats that it leaves alone.
        boolean hasBits = numeric.isInteger() || numeric == NumericFormat.UNORM || numeric == NumericFormat.SNORM;
        this.logicOp = asked != null && hasBits ? asked : LogicOp.COPY;
        this.blends = state.blendEnable() && asked == null && !numeric.isInteger();
    }

    /** Returns whether a colour simply replaces the texel. */
    boolean replaces() {
        return !blends && logicOp == LogicOp.COPY && (state.colorWriteMask() & 0xF) == 0xF;
    }

    /** Writes one lane of {@code colors}: the bits of red, green, blue and alpha, and then those of the second source. */
    void write(int texel, int[][] colors, int lane) {
        float[] color = source;
        for (int n = 0; n < 4; n++) {
            source[n] = Float.intBitsToFloat(colors[n][lane]);
        }
        if (blends) {
            blend(texel, colors, lane);
            color = result;
        }
        if (!numeric.isInteger() && logicOp == LogicOp.COPY && (state.colorWriteMask() & 0xF) == 0xF) {
            format.write(storage, texel, color);
            return;
        }
        for (int n = 0; n < format.components().size(); n++) {
            Component component = format.components().get(n);
            int slot = component.channel().slot();
            if ((state.colorWriteMask() >> slot & 1) != 0) {
                int word = colors[slot][lane];
                long raw = numeric.isInteger()
                        ? numeric.saturate(numeric.isSigned() ? word : Integer.toUnsignedLong(word), component.bits())
                        : component.encode(color[slot]);
                component.setRaw(storage, texel, logicOp.apply(raw, component.raw(storage, texel)));
            }
        }
    }

    private void blend(int texel, int[][] colors, int lane) {
        format.read(storage, texel, stored);
        for (int n = 0; n < 4; n++) {
            source[n] = limit(source[n]);
            second[n] = limit(Float.intBitsToFloat(colors[4 + n][lane]));
        }
        for (int n = 0; n < 4; n++) {
            Equation equation = n == 3 ? state.alpha() : state.color();
            float sourceFactor = limit(equation.srcFactor().of(n, source, second, stored, CONSTANTS));
            float storedFactor = limit(equation.dstFactor().of(n, source, second, stored, CONSTANTS));
            result[n] = equation.op().apply(source[n], sourceFactor, stored[n], storedFactor);
        }
    }

    /** Clamps to the range of a fixed-point format, as blending does with its inputs. */
    private float limit(float value) {
        if (!numeric.isNormalized()) {
            return value;
        }
        float lowest = numeric.isSigned() ? -1 : 0;
        return value > 1 ? 1 : value >= lowest ? value : value < lowest ? lowest : 0;
    }
}
