package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvOpLine;
import static org.lwjgl.util.spvc.Spv.SpvOpSource;
import static org.lwjgl.util.spvc.Spv.SpvOpSourceContinued;
import static org.lwjgl.util.spvc.Spv.SpvOpString;

import java.util.HashMap;
import java.util.Map;

/** Makes a compiled module speak of the user's files and lines, where a text is only part of a file. */
final class SourceLines {
    private SourceLines() {}

    static int[] relocate(int[] module, Includes includes) {
        Map<Integer, SourceText> moved = new HashMap<>();
        Words out = new Words(module);
        boolean textDropped = false;
        for (int at = Words.HEADER; at < module.length; at = Words.next(module, at)) {
            int end = Words.next(module, at);
            int opcode = Words.opcode(module, at);
            SourceText text = switch (opcode) {
                case SpvOpString -> includes.movedText(Words.string(module, at + 2, end));
                case SpvOpLine -> moved.get(module[at + 1]);
                case SpvOpSource -> end > at + 3 ? moved.get(module[at + 3]) : null;
                default -> null;
            };
            textDropped = opcode == SpvOpSourceContinued ? textDropped : opcode == SpvOpSource && text != null;
            if (text == null) {
                if (!textDropped) {
                    out.copy(module, at);
                }
            } else if (opcode == SpvOpString) {
                moved.put(module[at + 1], text);
                out.add(opcode, text.file(), module[at + 1]);
            } else if (opcode == SpvOpLine) {
                out.add(opcode, module[at + 1], text.location(module[at + 2]).line(), module[at + 3]);
            } else {
                // The embedded text would no longer match the lines.
                out.add(opcode, module[at + 1], module[at + 2], module[at + 3]);
            }
        }
        return out.toArray();
    }
}
