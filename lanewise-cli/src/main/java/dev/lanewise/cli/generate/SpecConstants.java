package dev.lanewise.cli.generate;

import dev.lanewise.cli.bind.LoadedShader;
import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.SpecConstant;
import dev.lanewise.report.LanewiseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Sets the specialization constants whose defaults no program would leave. */
public final class SpecConstants {
    private static final Pattern SUBGROUP_SIZE = Pattern.compile("(?i)k?_?(subgroup|warp|wave|simd)_?(size|width)?");

    /** The side of a workgroup with one, two and three open axes. */
    private static final List<String> SIDES = List.of("64", "8", "4");

    private static final int MAX_TRIED = 16;

    private SpecConstants() {}

    /**
     * Returns values by id, for the constants that the options leave: one that is named as a subgroup size follows the
     * device's, and those that make a workgroup of a single invocation grow.
     */
    public static Map<String, String> suggest(LoadedShader loaded, Lowered shader) {
        Map<String, String> given = loaded.options().specialization;
        Map<String, String> values = new LinkedHashMap<>();
        List<String> sides = new ArrayList<>();
        int tried = 0;
        for (SpecConstant constant : shader.constants()) {
            String id = Integer.toUnsignedString(constant.id());
            Shape.Numeric numeric = constant.type().numeric();
            if (given.containsKey(id)
                    || given.containsKey(constant.name())
                    || !(numeric == Shape.Numeric.SIGNED || numeric == Shape.Numeric.UNSIGNED)) {
                continue;
            }
            if (SUBGROUP_SIZE.matcher(constant.name()).matches()) {
                values.put(id, LoadedShader.SUBGROUP_SIZE);
            } else if (shader.workgroupSize().volume() == 1
                    && constant.bits() > 0
                    && tried++ < MAX_TRIED
                    && widens(loaded, id)) {
                if (constant.bits() == 1) {
                    sides.add(id);
                } else {
                    // GLSL gives the workgroup's side a default of 1, even beside a named constant of the same id.
                    values.put(id, constant.text());
                }
            }
        }
        sides.forEach(id -> values.put(id, SIDES.get(Math.min(sides.size(), SIDES.size()) - 1)));
        return values;
    }

    private static boolean widens(LoadedShader loaded, String id) {
        SourceOptions options = loaded.options().copy();
        options.specialization.put(id, "2");
        try {
            return loaded.with(options)
                            .lower(loaded.entryPoint())
                            .workgroupSize()
                            .volume()
                    > 1;
        } catch (LanewiseException _) {
            return false;
        }
    }
}
