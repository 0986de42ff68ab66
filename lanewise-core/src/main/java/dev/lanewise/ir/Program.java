package dev.lanewise.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One entry point, ready to optimise and run. Running off the body's end is an exit. */
public record Program(List<Memory> memories, List<Node> body, Workgroup workgroup, Origin origin) {
    public Program withBody(List<Node> changed) {
        return new Program(memories, changed, workgroup, origin);
    }

    /** Returns the memory that a handle names, or null unless the handle is a constant that names one. */
    public @Nullable Memory memoryOf(Value handle) {
        if (handle instanceof Constant constant && Memory.indexOf(constant.asInt()) < memories.size()) {
            return memories.get(Memory.indexOf(constant.asInt()));
        }
        return null;
    }
}
