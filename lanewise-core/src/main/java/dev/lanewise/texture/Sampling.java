package dev.lanewise.texture;

import static dev.lanewise.image.ImageOperation.Sampled.COORDINATES;
import static dev.lanewise.image.ImageOperation.Sampled.GRADIENTS;
import static dev.lanewise.image.ImageOperation.Sampled.LAYER;
import static dev.lanewise.image.ImageOperation.Sampled.LOD;
import static dev.lanewise.image.ImageOperation.Sampled.MIN_LOD;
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
import java.util.HashMap;
import java.util.Map;

/** The operations that go through a sampler. Lanes are served in groups that use the same image and sampler. */
final class Sampling implements Extension.Handler {
    private final Sampled operation;
    private final Lod lod;
    private final BoundImages images;
    private final TexelResults results;
    private final Map<Long, Filtering> filterings = new HashMap<>();
    private final long[] waiting;
    private final long[] group;

    /** Copies, since a quad's lanes may be served apart, and results may take the place of operands. */
    private final float[][] coordinates;

    private final float[][] gradients = new float[6][];
    private final float[] centre = new float[3];
    private final float[] lambdas;

    Sampling(Sampled operation, BoundImages images, int lanes) {
        this.operation = operation;
        this.lod = operation instanceof ImageOperation.Sample sample ? sample.lod() : Lod.IMPLICIT;
        this.images = images;
        this.results = new TexelResults(operation.type().texel());
        this.waiting = Masks.of(lanes);
        this.group = Masks.of(lanes);
        this.coordinates = new float[3][lanes];
        this.lambdas = new float[lanes];
    }

    @Override
    public void run(Call call) {
        for (int axis = 0; axis < operation.type().dim().coordinates(); axis++) {
            System.arraycopy(call.floats(COORDINATES + axis), 0, coordinates[axis], 0, lambdas.length);
        }
        System.arraycopy(call.active(), 0, waiting, 0, waiting.length);
        for (int first = Masks.next(waiting, 0); first >= 0; first = Masks.next(waiting, first)) {
            int image = (int) call.bits(ImageOperation.IMAGE, first);
            int sampler = (int) call.bits(SAMPLER, first);
            takeGroup(call, image, sampler);
            serve(call, image, sampler);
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

    private void serve(Call call, int image, int samplerHandle) {
        Surface surface = images.surface(image);
        Sampler sampler = images.sampler(samplerHandle);
        if (surface == null || sampler == null) {
            giveZeros(call);
            return;
        }
        if (operation instanceof ImageOperation.QueryLod) {
            queryLod(call, surface, sampler);
            return;
        }
        long key = (long) image << 32 | Integer.toUnsignedLong(samplerHandle);
        Filtering filtering = filterings.get(key);
        if (filtering == null) {
            filtering = new Filtering(operation.type(), operation.compares(), surface, sampler);
            filterings.put(key, filtering);
        }
        if (operation instanceof ImageOperation.Sample && LevelOfDetail.matters(sampler, surface)) {
            findLambdas(call, surface, sampler);
            float[] least = call.floats(MIN_LOD);
            for (int lane = Masks.next(group, 0); lane >= 0; lane = Masks.next(group, lane + 1)) {
                lambdas[lane] = LevelOfDetail.clamped(sampler, lambdas[lane], least[lane]);
            }
        }
        if (operation instanceof ImageOperation.Sample && filtering.plane != null) {
            filtering.plane.sample(call, group, coordinates, lambdas);
        } else {
            filter(call, filtering);
        }
    }

    private void filter(Call call, Filtering filtering) {
        int[] i = call.ints(OFFSETS);
        int[] j = call.ints(OFFSETS + 1);
        int[] k = call.ints(OFFSETS + 2);
        float[] layers = call.floats(LAYER);
        float[] references = call.floats(REFERENCE);
        Footprint footprint = filtering.footprint;
        results.open(call);
        for (int lane = Masks.next(group, 0); lane >= 0; lane = Masks.next(group, lane + 1)) {
            coordinatesOf(lane, footprint.coordinates);
            footprint.offsets[0] = i[lane];
            footprint.offsets[1] = j[lane];
            footprint.offsets[2] = k[lane];
            filtering.select(layers[lane], references[lane]);
            if (operation instanceof ImageOperation.Gather gather) {
                filtering.gather(gather.component());
            } else {
                filtering.sample(lambdas[lane]);
            }
            results.set(call, lane, filtering.floats, filtering.integers);
        }
    }

    private void queryLod(Call call, Surface surface, Sampler sampler) {
        findLambdas(call, surface, sampler);
        for (int lane = Masks.next(group, 0); lane >= 0; lane = Masks.next(group, lane + 1)) {
            float lambda = LevelOfDetail.clamped(sampler, lambdas[lane], Float.NEGATIVE_INFINITY);
            call.floatResult(0)[lane] = LevelOfDetail.level(sampler, lambda, surface.levels());
            call.floatResult(1)[lane] = lambdas[lane];
        }
    }

    /** Finds the levels of detail before clamping. The lanes of a quad share an implicit one, from coarse derivatives. */
    private void findLambdas(Call call, Surface surface, Sampler sampler) {
        float[] given = call.floats(LOD);
        for (int n = 0; lod == Lod.GRADIENTS && n < gradients.length; n++) {
            gradients[n] = call.floats(GRADIENTS + n);
        }
        int quad = -1;
        float base = 0;
        for (int lane = Masks.next(group, 0); lane >= 0; lane = Masks.next(group, lane + 1)) {
            if (lod == Lod.EXPLICIT) {
                base = given[lane];
            } else if (lod == Lod.GRADIENTS || (lane & ~3) != quad) {
                quad = lane & ~3;
                coordinatesOf(lod == Lod.GRADIENTS ? lane : quad, centre);
                Surface.Level first = surface.level(0);
                base = LevelOfDetail.fromScaleSquared(
                        Math.max(scaleSquared(first, lane, 0), scaleSquared(first, lane, 1)));
            }
            lambdas[lane] = LevelOfDetail.biased(sampler, base, lod == Lod.EXPLICIT ? 0 : given[lane]);
        }
    }

    private double scaleSquared(Surface.Level first, int lane, int screenAxis) {
        return LevelOfDetail.scaleSquared(
                operation.type().dim(),
                first,
                centre,
                derivative(0, lane, screenAxis),
                derivative(1, lane, screenAxis),
                derivative(2, lane, screenAxis));
    }

    private float derivative(int axis, int lane, int screenAxis) {
        return lod == Lod.GRADIENTS
                ? gradients[3 * screenAxis + axis][lane]
                : coordinates[axis][(lane & ~3) + 1 + screenAxis] - centre[axis];
    }

    private void coordinatesOf(int lane, float[] target) {
        for (int axis = 0; axis < 3; axis++) {
            target[axis] = coordinates[axis][lane];
        }
    }

    /** Serves lanes whose index is past the end of a descriptor array. */
    private void giveZeros(Call call) {
        int count = operation instanceof ImageOperation.QueryLod ? 2 : 4;
        for (int lane = Masks.next(group, 0); lane >= 0; lane = Masks.next(group, lane + 1)) {
            for (int result = 0; result < count; result++) {
                call.setResult(result, lane, 0);
            }
        }
    }
}
