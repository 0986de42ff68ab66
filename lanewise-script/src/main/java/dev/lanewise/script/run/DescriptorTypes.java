package dev.lanewise.script.run;

import dev.lanewise.lower.Resource;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import dev.lanewise.script.model.Attached;
import dev.lanewise.script.model.Binding;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.GraphicsCommand;
import dev.lanewise.script.model.Pipeline;
import dev.lanewise.script.model.Script;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds uniform buffers that are bound as storage buffers, and the reverse. Lanewise runs them; a GPU need not. */
final class DescriptorTypes {
    private DescriptorTypes() {}

    /** Returns a warning for each such binding of a pipeline that the script runs. */
    static Set<Finding> mismatches(Script script, Shaders shaders) {
        Set<Finding> found = new LinkedHashSet<>();
        for (Command outer : script.commands()) {
            for (Command command : outer instanceof Command.Repeat repeat ? repeat.body() : List.of(outer)) {
                if (command instanceof Command.Dispatch dispatch) {
                    check(script, dispatch.pipeline(), shaders, found);
                } else if (command instanceof GraphicsCommand draw && !(draw instanceof GraphicsCommand.Clear)) {
                    check(script, draw.pipeline(), shaders, found);
                }
            }
        }
        return found;
    }

    private static void check(Script script, Pipeline pipeline, Shaders shaders, Set<Finding> found) {
        for (Attached stage : pipeline.stages().values()) {
            for (Resource used : shaders.lower(stage).resources()) {
                for (Binding binding : pipeline.bindings()) {
                    if (used.isBuffer()
                            && binding.set() == used.set()
                            && binding.binding() == used.binding()
                            && binding.elements().getFirst() instanceof Binding.Range range
                            && range.uniform() != (used.kind() == Resource.Kind.UNIFORM_BUFFER)) {
                        String message = "this binds a " + (range.uniform() ? "uniform" : "storage")
                                + " buffer, but the shader declares a " + (range.uniform() ? "storage" : "uniform")
                                + " buffer";
                        found.add(Finding.of(Kind.INVALID, Severity.WARNING, script.at(binding.line()), message));
                    }
                }
            }
        }
    }
}
