package dev.lanewise.bench.work;

import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.Stage;
import dev.lanewise.ir.Dim3;
import dev.lanewise.spirv.SpirvModule;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A clear to zero and a draw into an RGBA8 frame, by {@code NAME.frag} and either {@code NAME.vert} or {@code NAME.mesh}
 * with an optional {@code NAME.task}. There are no vertex attributes; every stage may read binding 0.
 *
 * @param count the vertices of a triangle list and its instances, or the workgroups of the first stage
 */
public record Draw(Path folder, String name, int width, int height, Dim3 count, int inputWords) implements Workload {
    /** How many of the 255 steps a channel may be off. */
    private static final int TOLERANCE = 3;

    /** One pixel in so many may differ, as where a vertex snaps the other way. */
    private static final int OUTLIERS = 1000;

    public boolean usesMeshShader() {
        return Files.exists(file(Stage.MESH));
    }

    public Map<Stage, SpirvModule> shaders() {
        Map<Stage, SpirvModule> shaders = new EnumMap<>(Stage.class);
        for (Stage stage : List.of(Stage.TASK, usesMeshShader() ? Stage.MESH : Stage.VERTEX, Stage.FRAGMENT)) {
            if (stage != Stage.TASK || Files.exists(file(stage))) {
                shaders.put(stage, ShaderLoader.load(file(stage), ShaderOptions.DEFAULT));
            }
        }
        return shaders;
    }

    private Path file(Stage stage) {
        return folder.resolve(name + "." + stage.extension());
    }

    @Override
    public boolean agree(int[] first, int[] second) {
        long apart = IntStream.range(0, first.length)
                .filter(n -> !close(first[n], second[n]))
                .count();
        return apart <= first.length / OUTLIERS;
    }

    private static boolean close(int first, int second) {
        for (int shift = 0; shift < 32; shift += 8) {
            if (Math.abs((first >>> shift & 0xFF) - (second >>> shift & 0xFF)) > TOLERANCE) {
                return false;
            }
        }
        return true;
    }
}
