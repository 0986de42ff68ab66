package dev.lanewise.script.run;

import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.script.model.Attached;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.GraphicsCommand;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.parse.ScriptParser;
import dev.lanewise.sweep.grid.SweptShader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A script whose shaders are ready to run. It may be run many times, from several threads at once. */
public final class CompiledScript {
    private final Script script;
    private final GraphicsRunner graphics;
    private final IdentityHashMap<Command.Dispatch, ComputePipeline> dispatches = new IdentityHashMap<>();

    private final IdentityHashMap<Lowered, Map<SubgroupControl, ComputePipeline>> byShader = new IdentityHashMap<>();

    private final List<SweptShader> stages;
    private final List<Finding> warnings;

    private CompiledScript(Script script, boolean validate) {
        this.script = script;
        ValidationOptions rules = DeviceSupport.require(script);
        Shaders shaders = new Shaders(script, rules, validate);
        graphics = new GraphicsRunner(script, shaders);
        prepare(script.commands(), shaders);
        Set<Finding> found = new LinkedHashSet<>(shaders.warnings());
        found.addAll(DescriptorTypes.mismatches(script, shaders));

        stages = shaders.stages();
        warnings = List.copyOf(found);
    }

    /**
     * Reads and prepares a script.
     *
     * @param validate whether shaders must obey the static rules
     * @throws LanewiseException if it is unreadable, invalid or unsupported
     */
    public static CompiledScript load(Path file, boolean validate) {
        return of(ScriptParser.parse(file), validate);
    }

    /** As {@link #load}, for a script that has been parsed. */
    public static CompiledScript of(Script script, boolean validate) {
        return new CompiledScript(script, validate);
    }

    public Script script() {
        return script;
    }

    /** Returns what validation found short of errors. Outcomes do not repeat it. */
    public List<Finding> warnings() {
        return warnings;
    }

    /** Carries out the commands on fresh buffers. Whatever goes wrong is among the outcome's findings. */
    public Outcome run(Settings settings) {
        return new Run(this, settings).execute();
    }

    List<SweptShader> stages() {
        return stages;
    }

    GraphicsRunner graphics() {
        return graphics;
    }

    ComputePipeline pipeline(Command.Dispatch dispatch) {
        return Objects.requireNonNull(dispatches.get(dispatch));
    }

    private void prepare(List<Command> commands, Shaders shaders) {
        for (Command command : commands) {
            switch (command) {
                case Command.Repeat repeat -> prepare(repeat.body(), shaders);
                case GraphicsCommand draw -> graphics.prepare(draw);
                case Command.Dispatch dispatch -> {
                    Attached attached =
                            Objects.requireNonNull(dispatch.pipeline().stages().get(Stage.COMPUTE));
                    dispatches.put(dispatch, pipeline(shaders.lower(attached), Shaders.control(attached)));
                }
                default -> {}
            }
        }
    }

    private ComputePipeline pipeline(Lowered shader, SubgroupControl control) {
        return byShader.computeIfAbsent(shader, _ -> new HashMap<>())
                .computeIfAbsent(control, _ -> new ComputePipeline(shader, control));
    }
}
