package dev.lanewise.lower;

import dev.lanewise.spirv.SpirvType;

/**
 * A variable through which an invocation meets its stage: an input, an output or a task payload.
 *
 * @param id the {@code OpVariable}, for its decorations
 * @param type what it holds, which lies in its memory as that memory's shape says
 * @param memory the index in the program's memories
 */
public record StageVariable(int id, int storageClass, SpirvType type, int memory) {}
