package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Shape;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the value of each specialization constant. Constants may share an id, and a name then sets them all. */
final class Specializer {
    private final SpirvModule module;
    private final Specialization specialization;
    private final Map<Integer, String> names = new TreeMap<>();
    private final Map<Integer, Map.Entry<String, String>> texts = new HashMap<>();
    private final Map<Integer, SpecConstant> constants = new TreeMap<>();

    Specializer(SpirvModule module, Specialization specialization) {
        this.module = module;
        this.specialization = specialization;
        if (!specialization.texts().isEmpty()) {
            match();
        }
    }

    /** Returns the constants so far, one for each id. */
    List<SpecConstant> constants() {
        return List.copyOf(constants.values());
    }

    /** Returns the bits of the constant with this result id, whose default is {@code written}. */
    long value(int resultId, Shape.Scalar type, long written) {
        Decoration specId = module.decoration(resultId, SpvDecorationSpecId);
        if (specId == null) {
            return written;
        }
        int id = specId.value();
        Map.Entry<String, String> text = texts.get(id);
        long bits = text != null ? parse(text, type) : specialization.bits().getOrDefault(id, written);
        SpecConstant earlier = constants.get(id);
        if (earlier == null || earlier.name().isEmpty()) {
            constants.put(id, new SpecConstant(id, module.name(resultId), type, bits & Ints.mask(type.bits())));
        }
        return bits;
    }

    private void match() {
        Map<String, Integer> ids = new HashMap<>();
        for (SpirvInstruction global : module.globals()) {
            Decoration specId = module.decoration(global.resultId(), SpvDecorationSpecId);
            if (specId != null) {
                String name = module.name(global.resultId());
                ids.put(Integer.toUnsignedString(specId.value()), specId.value());
                names.putIfAbsent(specId.value(), name);
                if (!name.isEmpty()) {
                    ids.putIfAbsent(name, specId.value());
                    names.put(specId.value(), name);
                }
            }
        }
        for (Map.Entry<String, String> text : specialization.texts().entrySet()) {
            Integer id = ids.get(text.getKey());
            if (id == null) {
                throw wrong("the shader has no specialization constant `" + text.getKey() + "`; it has " + available());
            }
            texts.put(id, text);
        }
    }

    private long parse(Map.Entry<String, String> text, Shape.Scalar type) {
        try {
            return ScalarText.parse(type, text.getValue());
        } catch (NumberFormatException e) {
            throw wrong("specialization constant `" + text.getKey() + "` takes " + ScalarText.describe(type) + ", not `"
                    + text.getValue() + "`");
        }
    }

    private String available() {
        List<String> listed = new ArrayList<>();
        names.forEach((id, name) -> listed.add(name.isEmpty() ? id.toString() : id + " (" + name + ")"));
        return listed.isEmpty() ? "none" : String.join(", ", listed);
    }

    private LanewiseException wrong(String message) {
        return LanewiseException.input(Location.of(module.file()), message);
    }
}
