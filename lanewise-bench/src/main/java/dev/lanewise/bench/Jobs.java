package dev.lanewise.bench;

import dev.lanewise.bench.vulkan.Driver;
import dev.lanewise.bench.vulkan.DriverDispatch;
import dev.lanewise.bench.vulkan.DriverDraw;
import dev.lanewise.bench.work.Draw;
import dev.lanewise.bench.work.Job;
import dev.lanewise.bench.work.Kernel;
import dev.lanewise.bench.work.Workload;
import dev.lanewise.pipeline.Settings;
import java.util.function.Supplier;

/** Puts workloads on either side. */
final class Jobs {
    private Jobs() {}

    static Job on(Driver driver, Workload workload) {
        return switch (workload) {
            case Kernel kernel -> new DriverDispatch(driver, kernel);
            case Draw draw -> new DriverDraw(driver, draw);
        };
    }

    /** {@code settings} is asked before each run, so that each may have an observer of its own. */
    static Job onLanewise(Supplier<Settings> settings, Workload workload) {
        return switch (workload) {
            case Kernel kernel -> new LanewiseDispatch(kernel, settings);
            case Draw draw -> new LanewiseDraw(draw, settings);
        };
    }
}
