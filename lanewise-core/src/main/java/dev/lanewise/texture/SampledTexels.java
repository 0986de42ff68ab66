package dev.lanewise.texture;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.image.ImageOperation;

/**
 * Which texels each lane of a batch samples or gathers. It serves any call with the operands of that operation, so an
 * observer's probe can use it, and gives no results. It belongs to one thread.
 */
public final class SampledTexels {
    /** Is told of each texel that has a weight, perhaps more than once. */
    public interface Visitor {
        /** {@code offset} is where the texel or its compressed block starts in the surface's storage. */
        void visit(int lane, Surface surface, int offset);
    }

    private final Sampling sampling;

    public SampledTexels(ImageOperation.Sampled operation, BoundImages images, Batch batch, Visitor visitor) {
        this.sampling = new Sampling(operation, images, batch.lanes(), visitor);
    }

    public void visit(Call call) {
        sampling.run(call);
    }
}
