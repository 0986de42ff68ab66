package dev.lanewise.raster;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Component;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.memory.Storage;
import org.jspecify.annotations.Nullable;

/** The depth bounds, stencil and depth tests of one draw, with their writes. Threads may test different rows at once. */
final class DepthStencilTests {
    /** Asks for the state's own stencil reference. */
    static final int STATE_REFERENCE = -1;

    private final DepthStencilState state;
    private final Attachment attachment;
    private final Storage storage;
    private final @Nullable Component depth;
    private final @Nullable Component stencil;
    private final boolean floating;
    private final double steps;
    private final boolean onlyDepth;

    /** The bits of a word that hold depth, where a texel is whole words. */
    private final int depthBits;

    private final double minBound;
    private final double maxBound;

    /** By viewport, the range that depths are clamped to. */
    private final double[] lowest;

    private final double[] highest;

    private DepthStencilTests(GraphicsState graphics, Viewports viewports, ImageView view) {
        state = graphics.depthStencil();
        attachment = Attachment.of(view);
        storage = attachment.storage();
        depth = view.format().component(Channel.DEPTH);
        stencil = state.stencilTestEnable() ? view.format().component(Channel.STENCIL) : null;
        floating = fixedBits(view) == 0;
        steps = (1 << fixedBits(view)) - 1;
        onlyDepth = depth != null
                && depth.offset() == 0
                && stencil == null
                && state.depthTestEnable()
                && !state.depthBoundsTestEnable()
                && (attachment.first() | view.format().bytes()) % 4 == 0;
        depthBits = floating ? -1 : (int) steps;
        minBound = quantize(state.minDepthBounds());
        maxBound = quantize(state.maxDepthBounds());
        boolean unbounded = floating && graphics.depthRangeUnrestricted();
        double low = unbounded ? Double.NEGATIVE_INFINITY : 0;
        double high = unbounded ? Double.POSITIVE_INFINITY : 1;
        boolean clamps = graphics.rasterization().depthClampEnable();
        lowest = new double[viewports.count()];
        highest = new double[viewports.count()];
        for (int n = 0; n < lowest.length; n++) {
            Viewport viewport = viewports.get(n);
            lowest[n] = clamps ? Math.clamp(Math.min(viewport.minDepth(), viewport.maxDepth()), low, high) : low;
            highest[n] = clamps ? Math.clamp(Math.max(viewport.minDepth(), viewport.maxDepth()), low, high) : high;
        }
    }

    /** Returns the tests, or null where every sample passes and nothing is written. */
    static @Nullable DepthStencilTests of(GraphicsState graphics, Viewports viewports, @Nullable ImageView view) {
        DepthStencilState state = graphics.depthStencil();
        boolean enabled = state.depthTestEnable() || state.depthBoundsTestEnable() || state.stencilTestEnable();
        return view != null && enabled ? new DepthStencilTests(graphics, viewports, view) : null;
    }

    /** Returns the bits of an attachment's depth if that is fixed-point, and otherwise 0. */
    static int fixedBits(@Nullable ImageView view) {
        Component depth = view == null ? null : view.format().component(Channel.DEPTH);
        return depth != null && depth.numeric() == NumericFormat.UNORM ? depth.bits() : 0;
    }

    Attachment attachment() {
        return attachment;
    }

    /** Returns whether {@link #testDepths} does all that {@link #test} would. */
    boolean testsOnlyDepth() {
        return onlyDepth;
    }

    /**
     * Tests one sample of each pixel of a quad, which most draws need and no more, and returns those that fail.
     *
     * @param quad the offset of its first pixel
     * @param x the sample's position in that pixel, with {@code y}
     * @param wanted a {@link Coverage} of sample 0
     */
    long testDepths(int quad, int sample, Planes planes, double x, double y, long wanted) {
        int word = (quad + sample * attachment.format().bytes()) >> 2;
        int right = attachment.pixelBytes() >> 2;
        int below = attachment.rowBytes() >> 2;
        long failed = 0;
        if ((wanted & 1) != 0 && !testDepth(word, planes.depthAt(x, y), planes.viewport)) {
            failed |= 1;
        }
        if ((wanted & 1L << 16) != 0 && !testDepth(word + right, planes.depthAt(x + 1, y), planes.viewport)) {
            failed |= 1L << 16;
        }
        if ((wanted & 1L << 32) != 0 && !testDepth(word + below, planes.depthAt(x, y + 1), planes.viewport)) {
            failed |= 1L << 32;
        }
        if ((wanted & 1L << 48) != 0
                && !testDepth(word + below + right, planes.depthAt(x + 1, y + 1), planes.viewport)) {
            failed |= 1L << 48;
        }
        return failed;
    }

    private boolean testDepth(int word, double z, int viewport) {
        int raw = storage.word(word);
        double stored = floating ? Float.intBitsToFloat(raw) : raw & depthBits;
        double incoming =
                quantize(z < lowest[viewport] ? lowest[viewport] : z > highest[viewport] ? highest[viewport] : z);
        if (!state.depthCompareOp().test(incoming, stored)) {
            return false;
        }
        if (state.depthWriteEnable()) {
            storage.setWord(
                    word, floating ? Float.floatToRawIntBits((float) incoming) : (raw & ~depthBits) | (int) incoming);
        }
        return true;
    }

    /** Tests the sample at an offset in the attachment, updates it, and returns whether it passed. */
    boolean test(int texel, double z, Planes planes, int reference) {
        boolean passes = true;
        double incoming = 0;
        if (depth != null) {
            int raw = read(texel, depth);
            double stored = floating ? Float.intBitsToFloat(raw) : raw;
            if (state.depthBoundsTestEnable() && !(stored >= minBound && stored <= maxBound)) {
                return false;
            }
            double low = lowest[planes.viewport];
            double high = highest[planes.viewport];
            incoming = quantize(z < low ? low : z > high ? high : z);
            passes = !state.depthTestEnable() || state.depthCompareOp().test(incoming, stored);
        }
        if (stencil != null) {
            passes &= testStencil(texel, stencil, planes.frontFacing ? state.front() : state.back(), reference, passes);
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
        int changed = (stored ^ op.apply(stored, reference)) & face.writeMask();
        if (changed != 0) {
            write(texel, component, stored ^ changed);
        }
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

    /** Touches only the component's own bytes, as the rest of its word may be another thread's. */
    private void write(int texel, Component component, int value) {
        storage.set(texel + (component.offset() >> 3), component.bits() >> 3, value);
    }
}
