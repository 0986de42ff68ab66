package dev.lanewise.raster;

import dev.lanewise.engine.Batch;
import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.lower.Port;
import dev.lanewise.memory.Storage;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes one output of the fragment shader to its attachment. One for each thread. */
final class ColorOutput {

    /** How a colour becomes a texel. */
    private enum Path {
        /** Four 8-bit UNORM components replace one word. */
        BYTES,
        /** 32-bit components replace one word each. */
        WORDS,
        GENERAL
    }

    private final Format format;
    private final Blender blender;
    private final Path path;
    private final Storage storage;
    private final int first;
    private final int pixelBytes;
    private final int rowBytes;
    private final boolean multisampled;

    /** The four components, and then those of the second source of blending. */
    private final @Nullable Port[] ports = new Port[8];

    private final int[][] colors;
    private final int[] packed;
    private final float[] floats;

    ColorOutput(int location, ImageView view, ColorBlendState state, StagePorts outputs, int lanes) {
        format = view.format();
        blender = new Blender(state, format, view.image().storage());
        storage = view.image().storage();
        first = view.offset(0, 0, 0, 0, 0);
        multisampled = view.image().shape().samples() > 1;
        pixelBytes = format.bytes() * view.image().shape().samples();
        rowBytes = pixelBytes * view.width(0);
        path = blender.replaces() ? path(format) : Path.GENERAL;
        colors = new int[ports.length][lanes];
        packed = new int[lanes];
        floats = new float[lanes];
        for (int n = 0; n < ports.length; n++) {
            ports[n] = outputs.find(Port.Slot.at(location, n % 4), n / 4);
        }
        // Vulkan leaves the components that a shader lacks undefined. Opaque pictures are the easier to look at.
        Arrays.fill(colors[3], format.numeric().isInteger() ? 1 : Float.floatToRawIntBits(1));
    }

    private static Path path(Format format) {
        int bits = format.components().getFirst().bits();
        if (format.components().size() == 4 && bits == 8 && format.numeric() == NumericFormat.UNORM) {
            return Path.BYTES;
        }
        return bits == 32 ? Path.WORDS : Path.GENERAL;
    }

    /** Returns whether the shader has an output for this attachment. */
    boolean isWritten() {
        return ports[0] != null || ports[1] != null || ports[2] != null || ports[3] != null;
    }

    /** Writes the covered samples of every quad, in order. */
    void write(Fragments fragments, Batch batch) {
        int lanes = 4 * fragments.quads;
        for (int n = 0; n < ports.length; n++) {
            Port port = ports[n];
            if (port != null) {
                GraphicsStage.read(batch, port, lanes, colors[n], 0, 1);
            }
        }
        if (path == Path.BYTES) {
            Arrays.fill(packed, 0, lanes, 0);
            for (Component component : format.components()) {
                pack(colors[component.channel().slot()], component.offset(), lanes);
            }
        }
        for (int quad = 0; quad < fragments.quads; quad++) {
            int corner = first + fragments.quadY[quad] * rowBytes + fragments.quadX[quad] * pixelBytes;
            long coverage = fragments.coverage[quad];
            if (path == Path.BYTES && coverage == Coverage.FIRST_SAMPLES && !multisampled) {
                int upper = (corner >> 2);
                int lower = upper + (rowBytes >> 2);
                storage.setWord(upper, packed[4 * quad]);
                storage.setWord(upper + 1, packed[4 * quad + 1]);
                storage.setWord(lower, packed[4 * quad + 2]);
                storage.setWord(lower + 1, packed[4 * quad + 3]);
            } else {
                writeSamples(corner, coverage, 4 * quad);
            }
        }
    }

    private void writeSamples(int corner, long coverage, int firstLane) {
        int bytes = format.bytes();
        for (long rest = coverage; rest != 0; rest &= rest - 1) {
            int bit = Long.numberOfTrailingZeros(rest);
            int lane = firstLane + (bit >> 4);
            int texel = corner + (bit >> 5) * rowBytes + (bit >> 4 & 1) * pixelBytes + (bit & 15) * bytes;
            int word = (texel >> 2);
            if (path == Path.BYTES) {
                storage.setWord(word, packed[lane]);
            } else if (path == Path.WORDS) {
                for (int n = 0; n < bytes >> 2; n++) {
                    storage.setWord(word + n, colors[n][lane]);
                }
            } else {
                blender.write(texel, colors, lane);
            }
        }
    }

    /** Adds one component as 8-bit UNORM. HotSpot vectorises the second loop only apart from the first. */
    private void pack(int[] bits, int shift, int lanes) {
        float[] values = floats;
        int[] into = packed;
        for (int lane = 0; lane < lanes; lane++) {
            values[lane] = Float.intBitsToFloat(bits[lane]);
        }
        for (int lane = 0; lane < lanes; lane++) {
            into[lane] |= Math.min(Math.max((int) (values[lane] * 255 + 0.5f), 0), 255) << shift;
        }
    }
}
