package dev.lanewise.lower;

import dev.lanewise.spirv.SpirvType;
import java.util.List;

/**
 * A variable through which an invocation meets its stage: an input, an output or a task payload.
 *
 * @param id the {@code OpVariable}, for its decorations
 * @param type what it holds, which lies in its memory as that memory's shape says
 * @param memory the index in the program's memories
 * @param ports its words; none for a task's payload
 */
public record StageVariable(int id, int storageClass, SpirvType type, int memory, List<Port> ports) {}
