package dev.lanewise.bench;

import dev.lanewise.bench.work.Workload;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Lanewise beside the best of the drivers, on one workload. Times are in milliseconds. */
record Comparison(String name, double warm, double driverWarm, double first, double driverFirst, boolean same) {
    static final String HEADING = "%-14s %9s %9s %7s %10s %9s %7s  %s"
            .formatted("", "warm ms", "driver", "ratio", "first ms", "driver", "ratio", "output");

    static Comparison of(Workload workload, Measurement own, List<Measurement> drivers) {
        return new Comparison(
                workload.name(),
                own.warm(),
                drivers.stream().mapToDouble(Measurement::warm).min().orElseThrow(),
                own.first(),
                drivers.stream().mapToDouble(Measurement::first).min().orElseThrow(),
                drivers.stream().allMatch(driver -> workload.agree(own.output(), driver.output())));
    }

    /** Returns how many times faster Lanewise is. */
    double warmRatio() {
        return driverWarm / warm;
    }

    double firstRatio() {
        return driverFirst / first;
    }

    String row() {
        return String.format(
                Locale.ROOT,
                "%-14s %9.2f %9.2f %6.2fx %10.0f %9.0f %6.2fx  %s",
                name,
                warm,
                driverWarm,
                warmRatio(),
                first,
                driverFirst,
                firstRatio(),
                same ? "same" : "DIFFERENT");
    }

    /** Sums up at least one comparison. */
    static String summary(String what, List<Comparison> all) {
        Comparison worst = all.stream()
                .min(Comparator.comparingDouble(Comparison::warmRatio))
                .orElseThrow();
        return String.format(
                Locale.ROOT,
                "%s, geometric mean: warm %.2fx (worst: %s, %.2fx), first %.2fx",
                what,
                geometricMean(all, Comparison::warmRatio),
                worst.name,
                worst.warmRatio(),
                geometricMean(all, Comparison::firstRatio));
    }

    private static double geometricMean(List<Comparison> all, ToDoubleFunction<Comparison> ratio) {
        return Math.exp(all.stream().mapToDouble(ratio).map(Math::log).average().orElseThrow());
    }
}
