package dev.lanewise.engine;

import java.util.List;

/** Adds up where a plan's time goes, and offers its hot regions to the accelerator. */
final class Profile {
    /** A region is worth compiling from this share of the work. */
    private static final int SHARE = 400;

    private final List<Region> regions;
    private final Accelerator accelerator;
    private long nanos;
    private long total;

    Profile(List<Region> regions, Accelerator accelerator) {
        this.regions = regions;
        this.accelerator = accelerator;
    }

    /** Called when a batch object is about to run for the first time. */
    synchronized void begin(Frame frame) {
        if (accelerator.patienceNanos() == 0) {
            for (Region region : regions) {
                offer(region, frame);
            }
        }
    }

    /** Takes, and clears, a batch's count of runs per region. */
    synchronized void add(int[] runs, long elapsedNanos, Frame frame) {
        nanos += elapsedNanos;
        for (int n = 0; n < runs.length; n++) {
            long work = (long) runs[n] * regions.get(n).codes().size();
            regions.get(n).heat += work;
            total += work;
            runs[n] = 0;
        }
        if (nanos > accelerator.patienceNanos()) {
            for (Region region : regions) {
                if (region.heat > total / Math.max(SHARE, 4 * regions.size())) {
                    offer(region, frame);
                }
            }
        }
    }

    private void offer(Region region, Frame frame) {
        if (!region.offered) {
            region.offered = true;
            accelerator.offer(region, region.heat, frame);
        }
    }
}
