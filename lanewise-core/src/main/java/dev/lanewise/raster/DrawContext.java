package dev.lanewise.raster;

import dev.lanewise.engine.Watchdog;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.pipeline.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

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
        this(bindings, settings, 0);
    }

    /** The same, for one of the draws of an indirect command. */
    public DrawContext(Bindings bindings, Settings settings, int drawIndex) {
        this(bindings, settings, new Watchdog(settings.timeout()), DrawListener.of(settings.observer()), drawIndex, 0);
    }

    /**
     * Tells the observer what the draw will do, and returns the context of each of its views.
     *
     * @param corners of each primitive
     */
    public List<DrawContext> begin(
            Lowered producer, int corners, FragmentShader fragment, GraphicsState state, Framebuffer framebuffer) {
        return begin(() -> Targets.of(producer, corners, fragment, state, framebuffer), framebuffer);
    }

    /** The same for a draw of vertices. */
    List<DrawContext> begin(
            Lowered producer, Draw draw, FragmentShader fragment, GraphicsState state, Framebuffer framebuffer) {
        return begin(
                () -> Targets.of(producer, draw.topology().corners(), fragment, state, framebuffer)
                        .withAttributes(draw.attributes().stream()
                                .collect(Collectors.toMap(
                                        Draw.Attribute::location, Draw.Attribute::format, (first, _) -> first))),
                framebuffer);
    }

    private List<DrawContext> begin(Supplier<DrawTargets> targets, Framebuffer framebuffer) {
        Settings told = settings.forDraw(bindings, targets);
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
