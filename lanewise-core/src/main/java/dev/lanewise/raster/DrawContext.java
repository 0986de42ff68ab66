package dev.lanewise.raster;

import dev.lanewise.engine.Watchdog;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.pipeline.Settings;

/** What all stages of one draw share. */
public record DrawContext(Bindings bindings, Settings settings, Watchdog watchdog) {
    /** Starts the draw's clock. */
    public DrawContext(Bindings bindings, Settings settings) {
        this(bindings, settings, new Watchdog(settings.timeout()));
    }

    /** Tells the observer, if there is one, that the draw has ended. */
    public void end() {
        Observer observer = settings.observer();
        if (observer != null) {
            observer.commandEnded();
        }
    }
}
