package dev.lanewise.cli.run;

import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Result;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.sweep.outputs.Trial;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a shader of one stage on its own: a dispatch for compute, a draw for the others. {@link Drivers} picks one. */
public interface Driver {
    /** Returns the shaders whose resources the user binds. */
    List<Lowered> shaders();

    /** Returns what the pipeline asks of its subgroups. */
    default SubgroupControl subgroupControl() {
        return SubgroupControl.NONE;
    }

    /** Returns new, cleared images that a draw writes. A run finds them with {@link Resources#attachment}. */
    default List<Bound> attachments() {
        return List.of();
    }

    /** Runs once, with one workgroup unless {@code groups} are given. Throws if the work did not finish. */
    void run(@Nullable Dim3 groups, Resources resources, Settings settings);

    /** Returns what writes a product of the last run that is neither buffer nor image, or null if none has this name. */
    default OutputFiles.@Nullable Content product(String name, String file) {
        return null;
    }

    /** Returns what else of the last run must be the same on every device. */
    default List<Trial.Output> emitted() {
        return List.of();
    }

    /** Adds what the last run has to show to a result. */
    default Result describe(Result result) {
        return result;
    }
}
