package dev.lanewise.sweep;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs each shader with an edit, under another observer or none. */
record EditingObserver(ShaderEdit edit, @Nullable Observer inner) implements Observer {
    private record Edited(ShaderEdit edit, @Nullable Instrumentation inner) implements Instrumentation {
        @Override
        public Program apply(Lowered shader) {
            return inner == null ? edit.apply(shader).program() : inner.apply(edit.apply(shader));
        }
    }

    @Override
    public Instrumentation instrumentation() {
        return new Edited(edit, inner == null ? null : inner.instrumentation());
    }

    /** A dispatch is not announced in full, as what could be proven of the shader need not hold for the edited one. */
    @Override
    public Observer boundTo(Bindings bindings) {
        return inner == null ? this : new EditingObserver(edit, inner.boundTo(bindings));
    }

    @Override
    public Observer forDraw(Bindings bindings, DrawTargets targets) {
        return inner == null ? this : new EditingObserver(edit, inner.forDraw(bindings, targets));
    }

    @Override
    public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        return inner == null ? (_, _) -> null : inner.watch(shader, program, device, bindings);
    }

    @Override
    public @Nullable Consumer<Finding> reporter() {
        return inner == null ? null : inner.reporter();
    }

    @Override
    public void commandEnded() {
        if (inner != null) {
            inner.commandEnded();
        }
    }
}
