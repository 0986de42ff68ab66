package dev.lanewise.texture;

import static dev.lanewise.image.ImageOperation.Sampled.COORDINATES;
import static dev.lanewise.image.ImageOperation.Sampled.LAYER;
import static dev.lanewise.image.ImageOperation.Sampled.OFFSETS;
import static dev.lanewise.image.ImageOperation.Sampled.REFERENCE;
import static dev.lanewise.image.ImageOperation.Sampled.SAMPLER;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageOperation.Lod;
import dev.lanewise.image.ImageOperation.Sampled;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Swizzle;
import dev.lanewise.ir.Type;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The operations that go through a sampler. Lanes are served in groups that use the same image and sampler. */
final class Sampling implements Extension.Handler {
    /** A lane alone takes about as long as this many in a batch. */
    private static final int BATCH_ADVANTAGE = 8;

    private final Sampled operation;
    private final BoundImages images;
    private final SampledTexels.@Nullable Visitor visitor;
    private final Lambdas lambdas;
    private final TexelResults results;
    private final Map<Long, Filtering> filterings = new HashMap<>();
    private final int lanes;
    private final long[] waiting;
    private final long[] group;
    private final long[] tapping;
    private final long[] left;
    private final int[] offsets = new int[3];

    /** With a {@code visitor} it gives no results, and only tells what it reads. */
    Sampling(Sampled operation, BoundImages images, int lanes, SampledTexels.@Nullable Visitor visitor) {
        this.operation = operation;
        this.images = images;
        this.visitor = visitor;
        this.lambdas = new Lambdas(
                operation.type().dim(),
                operation instanceof ImageOperation.Sample sample ? sample.lod() : Lod.IMPLICIT);
        this.results = new TexelResults(operation.type().texel());
        this.lanes = lanes;
        this.waiting = Masks.of(lanes);
        this.group = Masks.of(lanes);
        this.tapping = Masks.of(lanes);
        this.left = Masks.of(lanes);
    }

    @Override
    public void run(Call call) {
        Lookups lookups = Lookups.ofThread(lanes);
        for (int axis = 0; axis < operation.type().dim().coordinates(); axis++) {
            System.arraycopy(call.floats(COORDINATES + axis), 0, lookups.coordinates[axis], 0, lanes);
        }
        System.arraycopy(call.active(), 0, waiting, 0, waiting.length);
        for (int first = Masks.next(waiting, 0); first >= 0; first = Masks.next(waiting, first)) {
            int image = (int) call.bits(ImageOperation.IMAGE, first);
            int sampler = (int) call.bits(SAMPLER, first);
            takeGroup(call, image, sampler);
            lookups.span(group);
            serve(call, image, sampler, lookups);
        }
    }

    private void takeGroup(Call call, int image, int sampler) {
        System.arraycopy(waiting, 0, group, 0, group.length);
        if (!call.isUniform(ImageOperation.IMAGE) || !call.isUniform(SAMPLER)) {
            int[] imageHandles = call.ints(ImageOperation.IMAGE);
            int[] samplerHandles = call.ints(SAMPLER);
            for (int lane = Masks.next(waiting, 0); lane >= 0; lane = Masks.next(waiting, lane + 1)) {
                Masks.set(group, lane, imageHandles[lane] == image && samplerHandles[lane] == sampler);
            }
        }
        for (int word = 0; word < group.length; word++) {
            waiting[word] &= ~group[word];
        }
    }

    private void serve(Call call, int image, int samplerHandle, Lookups lookups) {
        Surface surface = images.surface(image);
        Sampler sampler = images.sampler(samplerHandle);
        if (surface == null || sampler == null) {
            giveZeros(call);
            return;
        }
        if (operation instanceof ImageOperation.QueryLod) {
            queryLod(call, surface, sampler, lookups);
            return;
        }
        long key = (long) image << 32 | Integer.toUnsignedLong(samplerHandle);
        Filtering filtering = filterings.get(key);
        if (filtering == null) {
            filtering = new Filtering(operation.type(), operation.compares(), surface, sampler);
            filterings.put(key, filtering);
        }
        boolean samples = operation instanceof ImageOperation.Sample;
        boolean needsLambdas =
                samples && (LevelOfDetail.matters(sampler, surface) || lambdas.maxAnisotropy(sampler) > 1);
        int taps = needsLambdas ? lambdas.find(call, group, surface, sampler, true, lookups) : 1;
        if (visitor == null) {
            results.open(call);
        }
        if (!samples || operation.type().texel() != Type.F32) {
            filterEach(call, filtering, group, lookups);
            return;
        }
        if (taps == 1) {
            filter(call, filtering, group, lookups);
        } else {
            filterAnisotropically(call, filtering, taps, lookups);
        }
        if (visitor == null) {
            results.setAll(group, Arrays.equals(group, call.active()), lookups, surface.swizzle());
        }
    }

    /** Averages samples that are evenly spaced along each footprint's longer axis. */
    private void filterAnisotropically(Call call, Filtering filtering, int most, Lookups lookups) {
        int from = lookups.from;
        int count = lookups.to - from;
        for (int axis = 0; axis < 2; axis++) {
            System.arraycopy(lookups.coordinates[axis], from, lookups.centres[axis], from, count);
        }
        System.arraycopy(group, 0, tapping, 0, group.length);
        for (int tap = 1; tap <= most; tap++) {
            for (int lane = Masks.next(tapping, 0); lane >= 0; lane = Masks.next(tapping, lane + 1)) {
                float along = tap / (lookups.taps[lane] + 1f) - 0.5f;
                lookups.coordinates[0][lane] = lookups.centres[0][lane] + along * lookups.spans[0][lane];
                lookups.coordinates[1][lane] = lookups.centres[1][lane] + along * lookups.spans[1][lane];
            }
            lookups.span(tapping);
            filter(call, filtering, tapping, lookups);
            for (int lane = lookups.from; lane >= 0; lane = Masks.next(tapping, lane + 1)) {
                for (int slot = 0; slot < 4; slot++) {
                    lookups.sums[slot][lane] = lookups.texels[slot][lane] + (tap == 1 ? 0 : lookups.sums[slot][lane]);
                }
                Masks.set(tapping, lane, tap < lookups.taps[lane]);
            }
        }
        lookups.span(group);
        for (int axis = 0; axis < 2; axis++) {
            System.arraycopy(lookups.centres[axis], from, lookups.coordinates[axis], from, count);
        }
        for (int slot = 0; slot < 4; slot++) {
            for (int lane = from; lane < from + count; lane++) {
                lookups.texels[slot][lane] = lookups.sums[slot][lane] / lookups.taps[lane];
            }
        }
    }

    /** Sets the lookups' texels, for lanes that sample floats. */
    private void filter(Call call, Filtering filtering, long[] some, Lookups lookups) {
        boolean together = visitor == null
                && filtering.sampler.filters().reduction() == Sampler.Reduction.WEIGHTED_AVERAGE
                && BATCH_ADVANTAGE * Masks.count(some) > lookups.to - lookups.from + BATCH_ADVANTAGE;
        for (int axis = 0; axis < 3; axis++) {
            together &= call.isUniform(OFFSETS + axis);
            offsets[axis] = (int) call.bits(OFFSETS + axis, lookups.from);
        }
        if (!together) {
            filterEach(call, filtering, some, lookups);
            return;
        }
        BatchFiltering.Request request = new BatchFiltering.Request(
                operation.type().dim(), filtering, offsets, call.floats(LAYER), call.floats(REFERENCE));
        long[] undone = lookups.filtering.sample(request, lookups);
        for (int word = 0; word < left.length; word++) {
            left[word] = undone[word] & some[word];
        }
        if (Masks.any(left)) {
            filterEach(call, filtering, left, lookups);
        }
    }

    /** Sampled floats go to the lookups' texels, and all else straight to the results. */
    private void filterEach(Call call, Filtering filtering, long[] some, Lookups lookups) {
        int[] i = call.ints(OFFSETS);
        int[] j = call.ints(OFFSETS + 1);
        int[] k = call.ints(OFFSETS + 2);
        float[] layers = call.floats(LAYER);
        float[] references = call.floats(REFERENCE);
        Footprint footprint = filtering.footprint;
        for (int lane = Masks.next(some, 0); lane >= 0; lane = Masks.next(some, lane + 1)) {
            for (int axis = 0; axis < 3; axis++) {
                footprint.coordinates[axis] = lookups.coordinates[axis][lane];
            }
            footprint.offsets[0] = i[lane];
            footprint.offsets[1] = j[lane];
            footprint.offsets[2] = k[lane];
            filtering.select(layers[lane], references[lane]);
            if (visitor != null) {
                filtering.listener = listener(visitor, lane, filtering.surface);
            }
            if (operation instanceof ImageOperation.Gather gather) {
                filtering.gather(gather.component());
            } else {
                filtering.sample(lookups.lambdas[lane]);
            }
            if (visitor == null) {
                deliver(call, filtering, lane, lookups);
            }
        }
    }

    private static IntConsumer listener(SampledTexels.Visitor visitor, int lane, Surface surface) {
        return address -> visitor.visit(lane, surface, surface.byteOffset(address));
    }

    private void deliver(Call call, Filtering filtering, int lane, Lookups lookups) {
        if (operation instanceof ImageOperation.Gather) {
            results.set(call, lane, filtering.floats, filtering.integers, Swizzle.IDENTITY);
        } else if (operation.type().texel() != Type.F32) {
            results.set(call, lane, filtering.floats, filtering.integers, filtering.surface.swizzle());
        } else {
            for (int slot = 0; slot < 4; slot++) {
                lookups.texels[slot][lane] = filtering.floats[slot];
            }
        }
    }

    private void queryLod(Call call, Surface surface, Sampler sampler, Lookups lookups) {
        lambdas.find(call, group, surface, sampler, false, lookups);
        for (int lane = Masks.next(group, 0); visitor == null && lane >= 0; lane = Masks.next(group, lane + 1)) {
            float lambda = LevelOfDetail.clamped(sampler, lookups.lambdas[lane], Float.NEGATIVE_INFINITY);
            call.floatResult(0)[lane] = LevelOfDetail.level(sampler, lambda, surface.levels());
            call.floatResult(1)[lane] = lookups.lambdas[lane];
        }
    }

    /** Serves lanes whose descriptor is null, or whose index is past the end of an array. */
    private void giveZeros(Call call) {
        int count = visitor != null ? 0 : operation instanceof ImageOperation.QueryLod ? 2 : 4;
        for (int lane = Masks.next(group, 0); lane >= 0; lane = Masks.next(group, lane + 1)) {
            for (int result = 0; result < count; result++) {
                call.setResult(result, lane, 0);
            }
        }
    }
}
