package dev.lanewise.raster;

import dev.lanewise.engine.Watchdog;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.pipeline.Settings;
import java.util.ArrayList;
import java.util.List;

/**
 * What all stages of one draw share.
 *
 * @param drawIndex the draw's place among those of an indirect command
 * @param viewIndex the view that is being drawn, which is 0 without multiview
 */
public record DrawContext(
        Bindings bindings, Settings settings, Watchdog watchdog, DrawListener listener, int drawIndex, int viewIndex) {
    /** Starts the clock of a draw whose faults go to the observer, if there is one. */
    public DrawContext(Bindings bindings, Settings settings) {
        this(bindings, settings, new Watchdog(settings.timeout()), DrawListener.of(settings.observer()), 0, 0);
    }

    /**
     * Tells the observer what the draw will do, and returns the context of each of its views.
     *
     * @param corners of each primitive
     */
    public List<DrawContext> begin(
            Lowered producer, int corners, FragmentShader fragment, GraphicsState state, Framebuffer framebuffer) {
        Settings told = settings.forDraw(bindings, () -> Targets.of(producer, corners, fragment, state, framebuffer));
        List<DrawContext> views = new ArrayList<>(1);
        for (int rest = framebuffer.viewMask() == 0 ? 1 : framebuffer.viewMask(); rest != 0; rest &= rest - 1) {
            views.add(new DrawContext(
                    bindings, told, watchdog, listener, drawIndex, Integer.numberOfTrailingZeros(rest)));
        }
        return views;
    }

    /** Tells the observer, if there is one, that the draw has ended. */
    public void end() {
        Observer observer = settings.observer();
        if (observer != null) {
            observer.commandEnded();
        }
    }
}
