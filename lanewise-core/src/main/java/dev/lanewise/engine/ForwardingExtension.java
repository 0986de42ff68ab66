package dev.lanewise.engine;

import dev.lanewise.ir.Instruction;
import org.jspecify.annotations.Nullable;

/** Passes every call on to another extension, if there is one. A subclass overrides what it adds. */
public class ForwardingExtension implements Extension {
    private final @Nullable Extension other;

    protected ForwardingExtension(@Nullable Extension other) {
        this.other = other;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        return other == null ? null : other.handler(instruction, batch);
    }

    @Override
    public void started(Batch batch) {
        if (other != null) {
            other.started(batch);
        }
    }

    @Override
    public void finished(Batch batch) {
        if (other != null) {
            other.finished(batch);
        }
    }

    @Override
    public boolean observesBatches() {
        return other != null && other.observesBatches();
    }

    @Override
    public boolean repeatable() {
        return other != null && other.repeatable();
    }

    @Override
    public boolean serial() {
        return other != null && other.serial();
    }
}
