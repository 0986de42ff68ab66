package dev.lanewise.jit;

import dev.lanewise.engine.Accelerator;
import dev.lanewise.engine.Frame;
import dev.lanewise.engine.Region;

/** Compiles every region before it first runs, and waits until HotSpot has optimised its kernels. */
public final class Optimised implements Accelerator {
    private final boolean direct;
    private int regions;
    private int boxed;

    /** Kernels that are {@code direct} call the intrinsics, and others the Vector API. */
    public Optimised(boolean direct) {
        this.direct = direct;
    }

    @Override
    public long patienceNanos() {
        return 0;
    }

    @Override
    public void offer(Region region, long heat, Frame frame) {
        regions++;
        boxed += Kernels.warm(new RegionCompiler(region, Segments.observe(region, frame), direct)::next);
    }

    int regions() {
        return regions;
    }

    /** Returns how many kernels went on allocating their vectors. */
    int boxed() {
        return boxed;
    }
}
