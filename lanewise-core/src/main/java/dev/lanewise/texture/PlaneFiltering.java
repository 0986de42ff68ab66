package dev.lanewise.texture;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Component;
import dev.lanewise.image.ImageOperation.Sampled;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.AddressMode;
import dev.lanewise.image.Sampler.Filter;
import dev.lanewise.ir.Type;
import dev.lanewise.memory.Storage;

/** {@link Filtering} for the common case, a plain 2D image of floats without a border, with less to decide per texel. */
final class PlaneFiltering {
    private final Surface surface;
    private final Sampler sampler;
    private final boolean bytes;
    private final int[] shifts = new int[4];
    private final float[][] corners = new float[4][4];
    private final float[] texel = new float[4];
    private final float[] coarser = new float[4];

    PlaneFiltering(Surface surface, Sampler sampler) {
        this.surface = surface;
        this.sampler = sampler;
        this.bytes = surface.format().isUnorm8x4();
        for (Component component : surface.format().components()) {
            shifts[component.channel().slot()] = component.offset();
        }
    }

    static boolean suits(ImageType type, Sampler sampler) {
        Sampler.Addressing addressing = sampler.addressing();
        return type.dim() == ImageType.Dim.D2
                && !type.arrayed()
                && type.texel() == Type.F32
                && !addressing.unnormalized()
                && addressing.u() != AddressMode.CLAMP_TO_BORDER
                && addressing.v() != AddressMode.CLAMP_TO_BORDER;
    }

    void sample(Call call, long[] lanes, float[][] coordinates, float[] lambdas) {
        float[] s = coordinates[0];
        float[] t = coordinates[1];
        int[] i = call.ints(Sampled.OFFSETS);
        int[] j = call.ints(Sampled.OFFSETS + 1);
        float[] red = call.floatResult(0);
        float[] green = call.floatResult(1);
        float[] blue = call.floatResult(2);
        float[] alpha = call.floatResult(3);
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            sample(lambdas[lane], s[lane], t[lane], i[lane], j[lane]);
            red[lane] = texel[0];
            green[lane] = texel[1];
            blue[lane] = texel[2];
            alpha[lane] = texel[3];
        }
    }

    private void sample(float lambda, float s, float t, int i, int j) {
        Filter filter = lambda > 0 ? sampler.filters().min() : sampler.filters().mag();
        float level = surface.levels() == 1 ? 0 : LevelOfDetail.level(sampler, lambda, surface.levels());
        int finer = (int) level;
        for (int n = finer; n <= (level > finer ? finer + 1 : finer); n++) {
            Surface.Level mip = surface.level(n);
            float u = Footprint.tame(s * mip.width());
            float v = Footprint.tame(t * mip.height());
            if (filter == Filter.LINEAR) {
                bilinear(mip, u - 0.5f, v - 0.5f, i, j, n == finer ? texel : coarser);
            } else {
                int offset = mip.offset(column(mip, (int) Math.floor(u) + i), row(mip, (int) Math.floor(v) + j), 0);
                surface.format().read(surface.storage(), offset, n == finer ? texel : coarser);
            }
        }
        for (int slot = 0; level > finer && slot < 4; slot++) {
            texel[slot] = mix(texel[slot], coarser[slot], level - finer);
        }
    }

    private void bilinear(Surface.Level mip, float u, float v, int i, int j, float[] rgba) {
        int left = (int) Math.floor(u);
        int top = (int) Math.floor(v);
        float across = u - left;
        float down = v - top;
        int i0 = column(mip, left + i) * mip.step();
        int i1 = column(mip, left + i + 1) * mip.step();
        int j0 = mip.offset(0, row(mip, top + j), 0);
        int j1 = mip.offset(0, row(mip, top + j + 1), 0);
        Storage storage = surface.storage();
        if (bytes) {
            int a = storage.word(((j0 + i0) >> 2));
            int b = storage.word(((j0 + i1) >> 2));
            int c = storage.word(((j1 + i0) >> 2));
            int d = storage.word(((j1 + i1) >> 2));
            for (int slot = 0; slot < 4; slot++) {
                float upper = mixBytes(a, b, shifts[slot], across);
                rgba[slot] = (upper + (mixBytes(c, d, shifts[slot], across) - upper) * down) / 255;
            }
            return;
        }
        for (int n = 0; n < 4; n++) {
            surface.format().read(storage, (n < 2 ? j0 : j1) + (n % 2 == 0 ? i0 : i1), corners[n]);
        }
        for (int slot = 0; slot < 4; slot++) {
            float upper = mix(corners[0][slot], corners[1][slot], across);
            rgba[slot] = mix(upper, mix(corners[2][slot], corners[3][slot], across), down);
        }
    }

    private int column(Surface.Level mip, int i) {
        return Footprint.wrap(i, mip.width(), sampler.addressing().u());
    }

    private int row(Surface.Level mip, int j) {
        return Footprint.wrap(j, mip.height(), sampler.addressing().v());
    }

    private static float mixBytes(int first, int second, int shift, float share) {
        int low = first >>> shift & 0xFF;
        return low + ((second >>> shift & 0xFF) - low) * share;
    }

    /** Equal values, and a value beside an infinity that has no weight, come out exactly. */
    private static float mix(float first, float second, float share) {
        return first == second || share == 0 ? first : first * (1 - share) + second * share;
    }
}
