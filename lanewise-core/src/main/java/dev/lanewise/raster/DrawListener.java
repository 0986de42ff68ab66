package dev.lanewise.raster;

import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hears what the fixed-function stages of a draw do. Calls come from the thread that started the draw. */
public interface DrawListener {
    DrawListener NONE = _ -> {};

    /** Returns a listener that hands faults to an observer that wants them. */
    static DrawListener of(@Nullable Observer observer) {
        Consumer<Finding> reporter = observer == null ? null : observer.reporter();
        return reporter == null ? NONE : reporter::accept;
    }

    /** Takes a fault that does not stop the draw, such as a vertex past the end of its buffer. */
    void report(Finding fault);

    /** Tells of an attribute that the shader reads, and the first and last element that the draw took from it. */
    default void fetched(Draw.Attribute attribute, long first, long last) {}

    /**
     * Tells what some of the draw's primitives have done to the framebuffer.
     *
     * @param bounds holds every pixel that they cover
     * @param samplesPassed what an occlusion query counts
     */
    default void rasterized(Rectangle bounds, int firstLayer, int lastLayer, long samplesPassed) {}
}
