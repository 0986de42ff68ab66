package dev.lanewise.spirv;

import static org.lwjgl.util.spvc.Spv.*;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The names and decorations of a module. */
final class Annotations {
    /** Groups multiply decorations, so the module's size alone does not bound them. */
    private static final int MAX_DECORATIONS = 1 << 20;

    private final Map<Long, String> names = new HashMap<>();
    private final Map<Long, List<Decoration>> decorations = new HashMap<>();
    private int count;

    String name(int id, int member) {
        return names.getOrDefault(key(id, member), "");
    }

    List<Decoration> decorations(int id, int member) {
        return decorations.getOrDefault(key(id, member), List.of());
    }

    void nameIfUnnamed(int id, String name) {
        names.putIfAbsent(key(id, Decoration.WHOLE), name);
    }

    /** Records the instruction if it names or decorates. */
    void accept(SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpName -> names.put(key(in.operand(0), Decoration.WHOLE), in.string(1));
            case SpvOpMemberName -> names.put(key(in.operand(0), in.operand(1)), in.string(2));
            case SpvOpDecorate, SpvOpDecorateId, SpvOpDecorateString ->
                add(in.operand(0), new Decoration(in.operand(1), Decoration.WHOLE, in, 2));
            case SpvOpMemberDecorate, SpvOpMemberDecorateString ->
                add(in.operand(0), new Decoration(in.operand(2), in.operand(1), in, 3));
            case SpvOpGroupDecorate -> {
                for (int n = 1; n < in.count(); n++) {
                    applyGroup(in.operand(0), in.operand(n), Decoration.WHOLE);
                }
            }
            case SpvOpGroupMemberDecorate -> {
                for (int n = 1; n < in.count(); n += 2) {
                    applyGroup(in.operand(0), in.operand(n), in.operand(n + 1));
                }
            }
            default -> {}
        }
    }

    private void applyGroup(int group, int target, int member) {
        for (Decoration shared : List.copyOf(decorations(group, Decoration.WHOLE))) {
            add(target, new Decoration(shared.kind(), member, shared.source(), shared.first()));
        }
    }

    private void add(int target, Decoration decoration) {
        if (++count > MAX_DECORATIONS) {
            throw decoration.source().invalid("passes the limit of " + MAX_DECORATIONS + " decorations");
        }
        List<Decoration> list = decorations.get(key(target, decoration.member()));
        if (list == null) {
            list = new ArrayList<>(2);
            decorations.put(key(target, decoration.member()), list);
        }
        list.add(decoration);
    }

    private static long key(int id, int member) {
        return ((long) id << 32) | Integer.toUnsignedLong(member << 16 | member >>> 16);
    }
}
