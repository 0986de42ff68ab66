package dev.lanewise.script.run;

import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.script.model.GraphicsCommand;
import dev.lanewise.script.model.Script;

/** Clears and draws. Once every command has been prepared, it may serve several runs at once. */
final class GraphicsRunner {
    private final Script script;
    private final Shaders shaders;

    GraphicsRunner(Script script, Shaders shaders) {
        this.script = script;
        this.shaders = shaders;
    }

    /** Makes whatever a command needs that is the same in every run. */
    void prepare(GraphicsCommand command) {
        if (!(command instanceof GraphicsCommand.Clear)) {
            command.pipeline().stages().values().forEach(shaders::lower);
        }
    }

    void run(GraphicsCommand command, Resources resources, ClearValues clear, Settings settings) {
        switch (command) {
            case GraphicsCommand.Clear _ -> throw LanewiseException.unsupported(script.at(command.line()), "clearing");
            default -> throw LanewiseException.unsupported(script.at(command.line()), "drawing");
        }
    }
}
