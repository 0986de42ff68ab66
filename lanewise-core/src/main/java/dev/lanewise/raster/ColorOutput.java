package dev.lanewise.raster;

import dev.lanewise.engine.Batch;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.lower.Port;
import dev.lanewise.memory.Storage;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes one output of the fragment shader to its attachment. One for each thread. */
final class ColorOutput {
    private final Attachment attachment;
    private final Storage storage;
    private final TexelCodec codec;
    private final int samples;

    /** The four components, and then those of the second source of blending. */
    private final @Nullable Port[] ports;

    private final boolean alphaToOne;
    private final LogicOp logicOp;
    private final @Nullable Blender blender;

    /** The shader's values, as one or the other. */
    private final float[][] floats;

    private final int[][] integers;
    private final int[][] texels;

    /** By word of a texel, the bits that the write mask lets through. */
    private final int[] writable;

    /** Whether texels are whole words that replace what was there. */
    private final boolean replacesWords;

    ColorOutput(int location, ImageView view, GraphicsState graphics, FragmentShader shader, int lanes) {
        ColorBlendState.Attachment state = graphics.colorBlend().at(location);
        NumericFormat numeric = view.format().numeric();
        attachment = Attachment.of(view);
        storage = attachment.storage();
        codec = new TexelCodec(view.format());
        samples = view.image().shape().samples();
        ports = shader.colorOutput(location);
        alphaToOne = graphics.multisample().alphaToOneEnable() && !numeric.isInteger();
        LogicOp asked = graphics.colorBlend().logicOp();
        // A logic operation turns blending off even for the formats that it leaves alone.
        boolean hasBits = numeric.isInteger() || numeric == NumericFormat.UNORM || numeric == NumericFormat.SNORM;
        logicOp = asked != null && hasBits ? asked : LogicOp.COPY;
        boolean blends = state.blendEnable() && asked == null && !numeric.isInteger();
        blender = blends ? new Blender(state, graphics.colorBlend().constants(), numeric, lanes) : null;
        floats = new float[numeric.isInteger() ? 0 : blends ? 8 : 4][];
        integers = new int[numeric.isInteger() ? 4 : 0][];
        texels = new int[codec.words()][];
        writable = new int[texels.length];
        // Vulkan leaves the components that a shader lacks undefined. Opaque pictures are the easier to look at.
        for (int n = 0; n < floats.length; n++) {
            floats[n] = n > 4 && ports[n] == null && ports[n - 1] == null ? floats[n - 1] : new float[lanes];
        }
        Arrays.setAll(integers, _ -> new int[lanes]);
        if (numeric.isInteger()) {
            Arrays.fill(integers[3], 1);
        } else {
            Arrays.fill(floats[3], 1);
        }
        boolean whole = logicOp == LogicOp.COPY && (view.format().bytes() | attachment.first()) % 4 == 0;
        for (int word = 0; word < texels.length; word++) {
            texels[word] = new int[lanes];
            writable[word] = codec.bitsOf(state.colorWriteMask(), word);
            whole &= writable[word] == -1;
        }
        replacesWords = whole;
    }

    /** Writes the covered samples of every quad, in order. */
    void write(Fragments fragments, Batch batch) {
        int lanes = 4 * fragments.quads;
        read(batch, lanes);
        if (blender != null) {
            for (int from = 0, end; from < fragments.quads; from = end) {
                end = fragments.firstOverlap(from);
                blend(blender, fragments, from, end);
            }
            return;
        }
        if (integers.length > 0) {
            codec.encode(integers, texels, 0, lanes);
        } else {
            codec.encode(floats, texels, 0, lanes);
        }
        store(fragments, 0, fragments.quads, -1);
    }

    private void read(Batch batch, int lanes) {
        for (int n = 0; n < Math.max(floats.length, integers.length); n++) {
            Port port = ports[n];
            if (port == null || (alphaToOne && n == 3)) {
                continue;
            }
            if (integers.length > 0) {
                GraphicsStage.read(batch, port, lanes, integers[n]);
                continue;
            }
            GraphicsStage.read(batch, port, lanes, floats[n], 0);
            if (alphaToOne && n == 7) {
                Arrays.fill(floats[n], 1);
            } else if (blender != null) {
                blender.clamp(floats[n], 0, lanes);
            }
        }
    }

    /** Blends quads of which no two share a pixel. */
    private void blend(Blender with, Fragments fragments, int from, int end) {
        for (int sample = 0; sample < samples; sample++) {
            long own = Coverage.FIRST_SAMPLES << sample;
            load(fragments, from, end, own);
            codec.decode(texels, with.destination, 4 * from, 4 * end);
            with.blend(floats, 4 * from, 4 * end);
            codec.encode(with.result, texels, 4 * from, 4 * end);
            store(fragments, from, end, own);
        }
    }

    private void load(Fragments fragments, int from, int end, long wanted) {
        int right = attachment.pixelBytes() >> 2;
        int below = attachment.rowBytes() >> 2;
        int sample = Long.numberOfTrailingZeros(wanted) * texels.length;
        for (int quad = from; quad < end; quad++) {
            int corner = attachment.pixel(fragments.quadX[quad], fragments.quadY[quad], fragments.quadLayer[quad]);
            if (replacesWords && (fragments.coverage[quad] & wanted) == wanted) {
                for (int word = 0; word < texels.length; word++) {
                    int at = (corner >> 2) + sample + word;
                    texels[word][4 * quad] = storage.word(at);
                    texels[word][4 * quad + 1] = storage.word(at + right);
                    texels[word][4 * quad + 2] = storage.word(at + below);
                    texels[word][4 * quad + 3] = storage.word(at + below + right);
                }
                continue;
            }
            for (long rest = fragments.coverage[quad] & wanted; rest != 0; rest &= rest - 1) {
                int bit = Long.numberOfTrailingZeros(rest);
                int texel = attachment.sample(corner, bit);
                for (int word = 0; word < texels.length; word++) {
                    texels[word][4 * quad + (bit >> 4)] = replacesWords
                            ? storage.word((texel >> 2) + word)
                            : (int) storage.get(texel + 4 * word, bytesOf(word));
                }
            }
        }
    }

    private void store(Fragments fragments, int from, int end, long wanted) {
        boolean oneWord = replacesWords && attachment.pixelBytes() == 4;
        int[] first = texels[0];
        int row = attachment.rowBytes() >> 2;
        for (int quad = from; quad < end; quad++) {
            int corner = attachment.pixel(fragments.quadX[quad], fragments.quadY[quad], fragments.quadLayer[quad]);
            long coverage = fragments.coverage[quad] & wanted;
            int lane = 4 * quad;
            if (!oneWord) {
                storeSamples(corner, coverage, lane);
            } else if (coverage == Coverage.FIRST_SAMPLES) {
                storage.setWord(corner >> 2, first[lane]);
                storage.setWord((corner >> 2) + 1, first[lane + 1]);
                storage.setWord((corner >> 2) + row, first[lane + 2]);
                storage.setWord((corner >> 2) + row + 1, first[lane + 3]);
            } else if (coverage != 0) {
                // Up to three pixels, of which some may be written twice: small triangles would mispredict a loop.
                int one = Long.numberOfTrailingZeros(coverage) >> 4;
                int last = (63 - Long.numberOfLeadingZeros(coverage)) >> 4;
                int middle = Math.min(Long.numberOfTrailingZeros(coverage & (coverage - 1)) >> 4, last);
                storage.setWord((corner >> 2) + (one >> 1) * row + (one & 1), first[lane + one]);
                storage.setWord((corner >> 2) + (middle >> 1) * row + (middle & 1), first[lane + middle]);
                storage.setWord((corner >> 2) + (last >> 1) * row + (last & 1), first[lane + last]);
            }
        }
    }

    private void storeSamples(int corner, long coverage, int firstLane) {
        for (long rest = coverage; rest != 0; rest &= rest - 1) {
            int bit = Long.numberOfTrailingZeros(rest);
            int texel = attachment.sample(corner, bit);
            for (int word = 0; word < texels.length; word++) {
                int bits = texels[word][firstLane + (bit >> 4)];
                if (replacesWords) {
                    storage.setWord((texel >> 2) + word, bits);
                } else {
                    int stored = (int) storage.get(texel + 4 * word, bytesOf(word));
                    int changed = (stored ^ logicOp.apply(bits, stored)) & writable[word];
                    storage.set(texel + 4 * word, bytesOf(word), stored ^ changed);
                }
            }
        }
    }

    private int bytesOf(int word) {
        return Math.min(4, attachment.format().bytes() - 4 * word);
    }
}
