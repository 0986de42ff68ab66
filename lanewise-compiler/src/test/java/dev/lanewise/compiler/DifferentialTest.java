package dev.lanewise.compiler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.compiler.SpirvTools.Diagnostic;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import dev.lanewise.rules.BuiltInRules;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Our rules beside those of SPIRV-Tools on generated modules. A disagreement fails unless the specification settles it. */
class DifferentialTest {
    private static final int MODULES = Integer.getInteger("lanewise.modules", 1000);
    private static final List<String> STORAGE_CLASSES = List.of("Input", "Output", "Private");
    private static final List<String> TYPES =
            List.of("bool", "uint", "int", "ulong", "float", "uvec2", "uvec3", "vec3", "vec4", "uint_3", "float_4");

    /** SPIRV-Tools has no rules for the built-ins whose names hold one of these. */
    private static final List<String> UNCHECKED = List.of(
            "AMD",
            "PerViewNV",
            "MeshView",
            "Sphere",
            "LSS",
            "CountNV",
            "IndicesNV",
            "ViewportMaskNV",
            "ClusterIDNV",
            "CurrentRayTimeNV");

    @Test
    void everyDisagreementIsSettled() {
        Random random = new Random(3);
        Set<String> unsettled = new TreeSet<>();
        int[] agreed = new int[2];
        for (int n = 0; n < MODULES; n++) {
            Sample sample = generate(random);
            SpirvModule module = sample.module();
            List<String> ours = BuiltInTableTest.rules(BuiltInRules.check(module));
            Diagnostic theirs = NativeJob.run(
                    Location.of("a"), calls -> SpirvTools.validate(calls, module.words(), ValidationOptions.DEFAULT));
            String vuid = theirs == null ? null : GeneralRules.vuidOf(theirs.message());
            if (theirs == null ? ours.isEmpty() : vuid != null && ours.contains(vuid)) {
                agreed[ours.isEmpty() ? 0 : 1]++;
            } else if (!(theirs == null ? overlooked(sample, ours) : settled(sample, ours, theirs.message()))) {
                unsettled.add(sample + ": " + ours + " against " + theirs + "\n");
            }
            List<Finding> merged = Validator.validate(module, ValidationOptions.DEFAULT);
            List<String> aboutTheBuiltIn = BuiltInTableTest.rules(merged).stream()
                    .filter(rule -> rule != null && !rule.contains("Spirv-"))
                    .toList();
            assertEquals(ours, aboutTheBuiltIn, sample.toString());
            assertTrue(
                    merged.stream()
                            .noneMatch(f -> f.rule() == null && f.message().contains("BuiltIn")),
                    merged::toString);
        }
        assertEquals(Set.of(), unsettled);
        assertTrue(agreed[0] > MODULES / 5 && agreed[1] > MODULES / 5, "both verdicts are common");
    }

    private static Sample generate(Random random) {
        List<Sample> legal = new ArrayList<>();
        while (legal.isEmpty()) {
            legal.addAll(pick(random, SpecifiedBuiltIn.ALL).legal());
            legal.removeIf(sample -> sample.model().equals(Sample.CLUSTER));
        }
        Sample sample = pick(random, legal);
        boolean constant = sample.storage().equals("Constant");
        sample = !constant && random.nextInt(4) == 0 ? sample.asMember() : sample;
        return switch (random.nextInt(6)) {
            case 0 ->
                sample.withModel(pick(random, SpecifiedBuiltIn.MODELS.subList(0, SpecifiedBuiltIn.MODELS.size() - 1)));
            case 1 -> sample.withStorage(pick(random, STORAGE_CLASSES));
            case 2 -> sample.withType(pick(random, TYPES));
            case 3 -> sample.withArrayed(!sample.arrayed());
            default -> sample;
        };
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** SPIRV-Tools accepts what the specification forbids. */
    private static boolean overlooked(Sample sample, List<String> ours) {
        if (UNCHECKED.stream().anyMatch(sample.builtIn()::contains)) {
            return true;
        }
        SpecifiedBuiltIn specified = SpecifiedBuiltIn.named(sample.builtIn());
        String rule = ours.getFirst();
        // The extra level of arrays "must be included" where an interface has it, and is no part of the type elsewhere.
        boolean arrays = sample.arrayed()
                || sample.type().contains("_")
                || specified.legal().stream()
                        .anyMatch(use -> use.arrayed() && use.model().equals(sample.model()));
        return (arrays && rule.endsWith(specified.typeRule()))
                // An entry point uses what it lists, as these outputs that it may not read.
                || (sample.model().equals("MeshEXT")
                        && sample.storage().equals("Output")
                        && rule.endsWith(specified.modelRule()))
                // Under MeshEXT these ask for an integer member of a block, or an array of integers.
                || List.of("10592", "10595", "10598", "10601").contains(rule.substring(rule.length() - 5))
                // These rules list the models, without TaskNV and MeshNV, and without any but the graphics stages.
                || rule.endsWith("NumWorkgroups-04296")
                || rule.endsWith("ViewIndex-04401")
                // These name MeshEXT and MeshNV among the models in which the built-in is an output.
                || (sample.model().startsWith("Mesh")
                        && (rule.endsWith("PointSize-04315") || rule.endsWith("PrimitiveId-04336")));
    }

    /** SPIRV-Tools rejects the module, but not under one of our VUIDs. */
    private static boolean settled(Sample sample, List<String> ours, String message) {
        // It stopped at a rule that is not a built-in's, so it gave no verdict on the built-in.
        if (message.contains("Spirv-") || message.contains("must contain an Array")) {
            return true;
        }
        // Any built-in may be a top-level member of the built-in interface block.
        if (message.contains("cannot be used as a member decoration")) {
            return true;
        }
        // The rule asks for two components; and MeshNV's outputs have the extra level of arrays.
        if (message.contains("TileDimensionQCOM-10631")
                || (message.contains("-04486") && sample.model().equals("MeshNV"))) {
            return true;
        }
        // Both reject it. SPIRV-Tools names no VUID, the type's where the model is wrong,
        // an alias's, or that of another model's or built-in's storage
        // classes.
        return !ours.isEmpty()
                && (GeneralRules.vuidOf(message) == null
                        || (sample.arrayed() && message.contains("-04486"))
                        || (sample.storage().equals("Private") && message.contains("PrimitiveId-04336"))
                        || sample.builtIn().equals("FragmentSizeNV")
                        || sample.builtIn().equals("InvocationsPerPixelNV")
                        || (sample.storage().equals("Private") && message.contains("Input or Output storage class")));
    }
}
