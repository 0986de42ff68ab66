package dev.lanewise.bench.work;

import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.ir.Dim3;
import dev.lanewise.spirv.SpirvModule;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A dispatch of {@code NAME.comp}, which reads binding 0 and writes floats or integers to binding 1. */
public record Kernel(Path folder, String name, Dim3 groups, int inputWords, int outputWords, boolean floats)
        implements Workload {
    private static final double TOLERANCE = 2e-3;

    /** One float in so many may differ, as where rounding tips a branch. */
    private static final int OUTLIERS = 1000;

    public SpirvModule shader() {
        return ShaderLoader.load(folder.resolve(name + ".comp"), ShaderOptions.DEFAULT);
    }

    @Override
    public boolean agree(int[] first, int[] second) {
        if (!floats) {
            return Arrays.equals(first, second);
        }
        long apart = IntStream.range(0, outputWords)
                .filter(n -> first[n] != second[n] && !close(first[n], second[n]))
                .count();
        return apart <= outputWords / OUTLIERS;
    }

    private static boolean close(int first, int second) {
        float a = Float.intBitsToFloat(first);
        float b = Float.intBitsToFloat(second);
        return Math.abs(a - b) <= TOLERANCE * (1 + Math.min(Math.abs(a), Math.abs(b)));
    }
}
