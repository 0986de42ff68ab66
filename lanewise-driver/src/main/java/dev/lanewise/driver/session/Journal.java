package dev.lanewise.driver.session;

import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import dev.lanewise.sweep.stores.StoreDigest;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Takes what a program's run brings to light. The process may die at any moment, so nothing may be held back. */
public interface Journal {
    /**
     * Records the first occurrence of a cause.
     *
     * @return what takes its count whenever that grows, or null if the user has silenced it
     */
    @Nullable
    LongConsumer add(ProgramFinding finding);

    /** Returns whether the user has silenced a finding. */
    boolean silences(ProgramFinding finding);

    void count(Work work);

    /** Told of each shader once, in a sweep. */
    void ran(ShaderUse shader);

    void stored(StoreDigest digest);

    /** Returns the observer for a device's shaders, given the one that they would have if no lines were counted. */
    default @Nullable Observer countingLines(@Nullable Observer observer) {
        return observer;
    }

    /** Shows a line of {@code debugPrintfEXT}. */
    void print(String line);

    /** Returns findings that say what an unexpected failure means to the user. */
    List<Finding> explain(String entryPoint, Throwable failure);

    /** What is counted. */
    enum Work {
        SUBMISSION,
        DISPATCH,
        DRAW
    }
}
