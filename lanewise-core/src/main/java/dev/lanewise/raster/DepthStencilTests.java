package dev.lanewise.raster;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Component;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.memory.Storage;
import org.jspecify.annotations.Nullable;

/** The depth bounds, stencil and depth tests of one draw, with their writes. Threads may test different bands at once. */
final class DepthStencilTests {
    /** Asks for the state's own stencil reference. */
    static final int STATE_REFERENCE = -1;

    private final DepthStencilState state;
    private final Storage storage;

    private final int first;
    private final int rowBytes;
    private final int texelBytes;
    private final int samples;
    private final @Nullable Component depth;
    private final @Nullable Component stencil;
    private final boolean floating;

    /** Whether no word holds texels of two bands, so that writes need not be atomic. */
    private final boolean aligned;

    private final double steps;
    private final double lowest;
    private final double highest;
    private final double minBound;
    private final double maxBound;

    private DepthStencilTests(GraphicsState graphics, Viewport viewport, ImageView view) {
        state = graphics.depthStencil();
        storage = view.image().storage();

        first = view.offset(0, 0, 0, 0, 0);
        samples = view.image().shape().samples();
        texelBytes = view.format().bytes();
        rowBytes = view.width(0) * samples * texelBytes;
        aligned = first % 4 == 0;
        depth = view.format().component(Channel.DEPTH);
        stencil = state.stencilTestEnable() ? view.format().component(Channel.STENCIL) : null;
        floating = fixedBits(view) == 0;
        steps = (1 << fixedBits(view)) - 1;
        boolean unbounded = floating && graphics.depthRangeUnrestricted();
        double low = unbounded ? Double.NEGATIVE_INFINITY : 0;
        double high = unbounded ? Double.POSITIVE_INFINITY : 1;
        boolean clamps = graphics.rasterization().depthClampEnable();
        lowest = clamps ? Math.clamp(Math.min(viewport.minDepth(), viewport.maxDepth()), low, high) : low;
        highest = clamps ? Math.clamp(Math.max(viewport.minDepth(), viewport.maxDepth()), low, high) : high;
        minBound = quantize(state.minDepthBounds());
        maxBound = quantize(state.maxDepthBounds());
    }

    /** Returns the tests, or null where every sample passes and nothing is written. */
    static @Nullable DepthStencilTests of(GraphicsState graphics, Viewport viewport, @Nullable ImageView view) {
        DepthStencilState state = graphics.depthStencil();
        boolean enabled = state.depthTestEnable() || state.depthBoundsTestEnable() || state.stencilTestEnable();
        return view != null && enabled ? new DepthStencilTests(graphics, viewport, view) : null;
    }

    /** Returns the bits of an attachment's depth if that is fixed-point, and otherwise 0. */
    static int fixedBits(@Nullable ImageView view) {
        Component depth = view == null ? null : view.format().component(Channel.DEPTH);
        return depth != null && depth.numeric() == NumericFormat.UNORM ? depth.bits() : 0;
    }

    /** Tests one sample, updates it, and returns whether it passed. */
    boolean test(int x, int y, int sample, double z, boolean frontFacing, int reference) {
        int texel = first + y * rowBytes + (x * samples + sample) * texelBytes;
        boolean passes = true;
        double incoming = 0;
        if (depth != null) {
            int raw = read(texel, depth);
            double stored = floating ? Float.intBitsToFloat(raw) : raw;
            if (state.depthBoundsTestEnable() && !(stored >= minBound && stored <= maxBound)) {
                return false;
            }
            incoming = quantize(z < lowest ? lowest : z > highest ? highest : z);
            passes = !state.depthTestEnable() || state.depthCompareOp().test(incoming, stored);
        }
        if (stencil != null) {
            passes &= testStencil(texel, stencil, frontFacing ? state.front() : state.back(), reference, passes);
        }
        if (passes && depth != null && state.depthTestEnable() && state.depthWriteEnable()) {
            write(texel, depth, floating ? Float.floatToRawIntBits((float) incoming) : (int) incoming);
        }
        return passes;
    }

    private boolean testStencil(
            int texel, Component component, StencilOpState face, int exported, boolean depthPasses) {
        int reference = (exported == STATE_REFERENCE ? face.reference() : exported) & 0xFF;
        int stored = read(texel, component);
        boolean passes = face.compareOp().test(reference & face.compareMask(), stored & face.compareMask());
        StencilOp op = !passes ? face.failOp() : depthPasses ? face.passOp() : face.depthFailOp();
        write(texel, component, stored ^ ((stored ^ op.apply(stored, reference)) & face.writeMask()));
        return passes;
    }

    /** Returns a depth as the attachment would hold it: a float, or a whole number of steps. */
    private double quantize(double z) {
        return floating ? (float) z : Math.rint(z * steps);
    }

    /** No depth or stencil component straddles two words. */
    private int read(int texel, Component component) {
        int bit = 8 * (texel & 3) + component.offset();
        return (storage.word((texel >>> 2) + (bit >>> 5)) >>> bit) & (-1 >>> -component.bits());
    }

    private void write(int texel, Component component, int value) {
        if (!aligned) {
            component.setRaw(storage, texel, value);
            return;
        }
        int bit = 8 * (texel & 3) + component.offset();
        int word = (texel >>> 2) + (bit >>> 5);
        int mask = (-1 >>> -component.bits()) << bit;
        storage.setWord(word, (storage.word(word) & ~mask) | ((value << bit) & mask));
    }
}
