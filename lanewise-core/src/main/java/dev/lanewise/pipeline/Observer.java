package dev.lanewise.pipeline;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Grid;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.report.Finding;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Watches runs, by adding probes to each program and handling them. A run without an observer pays nothing. */
public interface Observer {
    /** Adds probes. A stage keeps the result for as long as it is asked with an equal instrumentation. */
    interface Instrumentation {
        Program apply(Lowered shader);
    }

    Instrumentation instrumentation();

    /** Returns the observer for one command, which may choose its instrumentation by what is bound. */
    default Observer boundTo(Bindings bindings) {
        return this;
    }

    /** As {@link #boundTo}, for a dispatch on the device as its shader sees it. */
    default Observer forDispatch(Lowered shader, Bindings bindings, Grid grid, Device device) {
        return boundTo(bindings);
    }

    /** Returns the observer for all stages of one draw, each of which then asks it for {@link #boundTo}. */
    default Observer forDraw(Bindings bindings, DrawTargets targets) {
        return this;
    }

    /**
     * Returns what handles the probes of one stage during one dispatch or draw.
     *
     * @param program what {@link #instrumentation} made of the shader
     * @param device as the stage sees it, after what its pipeline requires
     */
    Extension watch(Lowered shader, Program program, Device device, Bindings bindings);

    /** Returns what takes the breaches of rules that only a stage's driver can see, or null if it need not look. */
    default @Nullable Consumer<Finding> reporter() {
        return null;
    }

    /** Called when a dispatch or draw has ended, even by failing. All that it did happens before what follows. */
    default void commandEnded() {}
}
