package dev.lanewise.check;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Grid;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.DrawTargets;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The dispatch or draw that is about to run.
 *
 * @param shaders its stages; none where the caller has not said
 * @param dispatch null unless it is a dispatch of a compute shader
 * @param draw null unless it is a draw
 */
public record Command(
        Checker checker,
        Bindings bindings,
        List<Lowered> shaders,
        @Nullable Dispatch dispatch,
        @Nullable DrawTargets draw) {
    /** {@code device} is as the shader sees it. */
    public record Dispatch(Lowered shader, Grid grid, Device device) {}

    /** Returns what has been worked out about a shader, which is kept for later commands. */
    public <T> T analysis(Lowered shader, Class<T> kind, Function<Lowered, T> analyse) {
        return checker.analyses(shader).get(kind, () -> analyse.apply(shader));
    }
}
