package dev.lanewise.compiler;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.report.Finding;
import dev.lanewise.rules.BuiltInRules;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** Every row of core's table, kept and broken. It is here because it needs the assembler. */
class BuiltInTableTest {
    private static final String ALL = "dev.lanewise.compiler.SpecifiedBuiltIn#ALL";

    static List<String> rules(List<Finding> findings) {
        return findings.stream().map(Finding::rule).toList();
    }

    private static List<String> broken(String text) {
        return rules(BuiltInRules.check(Sample.assemble(text)));
    }

    @ParameterizedTest
    @FieldSource(ALL)
    void acceptsEveryLegalUse(SpecifiedBuiltIn builtIn) {
        for (Sample sample : builtIn.legal()) {
            SpirvModule module = sample.module();
            List<Finding> findings = sample.model().equals(Sample.CLUSTER)
                    ? BuiltInRules.check(module)
                    : Validator.validate(module, ValidationOptions.DEFAULT);
            assertEquals(List.of(), findings, sample.toString());
        }
    }

    @ParameterizedTest
    @FieldSource(ALL)
    void rejectsEveryOtherModel(SpecifiedBuiltIn builtIn) {
        for (String model : SpecifiedBuiltIn.MODELS) {
            if (!builtIn.allows(model)) {
                SpirvModule module = builtIn.legal().getFirst().withModel(model).module();
                assertEquals(List.of(builtIn.vuid(builtIn.modelRule())), rules(BuiltInRules.check(module)), model);
            }
        }
    }

    @ParameterizedTest
    @FieldSource(ALL)
    void rejectsAnotherStorageClassOrType(SpecifiedBuiltIn builtIn) {
        Sample legal = builtIn.legal().getFirst();
        if (!builtIn.storageRule().equals("-")) {
            assertEquals(
                    List.of(builtIn.vuid(builtIn.storageRule())),
                    broken(legal.withStorage("Private").text()));
        }
        List<String> typeRule = List.of(builtIn.vuid(builtIn.typeRule()));
        assertEquals(typeRule, broken(legal.withType("mat4x3_3").text()));
        assertEquals(
                typeRule,
                broken(legal.withType(
                                legal.type().contains("u")
                                        ? legal.type().replace("uint", "float").replace("uvec", "vec")
                                        : "uint")
                        .text()));
        if (!legal.storage().equals("Constant")) {
            assertEquals(List.of(), broken(legal.asMember().text()));
            assertEquals(typeRule, broken(legal.withType("mat4x3_3").asMember().text()));
        }
    }

    /** Each case changes one phrase of a legal module; a rule of another subject is written SUBJECT-NUMBER. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Layer                       | MeshEXT  | false | OpDecorate %it PerPrimitiveEXT | ''                 | 07039
            Layer                       | MeshEXT  | false | OpTypeArray %uint              | OpTypeArray %float | 10592
            Layer                       | MeshEXT  | true  | OpDecorate %block Block        | ''                 | 10592
            Layer                       | MeshEXT  | false | PrimitivesEXT 3                | PrimitivesEXT 4    | 10593
            Layer                       | MeshEXT  | true  | PrimitivesEXT 3                | PrimitivesEXT 4    | 10594
            ViewportIndex               | MeshEXT  | false | OpDecorate %it PerPrimitiveEXT | ''                 | 07060
            ViewportIndex               | MeshEXT  | false | OpTypeArray %uint              | OpTypeArray %float | 10601
            ViewportIndex               | MeshEXT  | true  | PrimitivesEXT 3                | PrimitivesEXT 4    | 10603
            PrimitiveId                 | MeshEXT  | false | OpDecorate %it PerPrimitiveEXT | ''                 | 07040
            PrimitiveId                 | MeshEXT  | false | PrimitivesEXT 3                | PrimitivesEXT 4    | 10596
            PrimitiveId                 | MeshNV   | false | Output\\b                      | Input              | 04336
            PrimitiveId                 | Geometry | false | Input                          | Private            | 04335
            PrimitiveId                 | Fragment | false | 'OpCapability (?!Shader\\b).*' | ''                 | Fragment-04333
            PrimitiveShadingRateKHR     | MeshEXT  | false | OpDecorate %it PerPrimitiveEXT | ''                 | 07059
            PrimitiveShadingRateKHR     | MeshEXT  | true  | PrimitivesEXT 3                | PrimitivesEXT 4    | 10600
            CullPrimitiveEXT            | MeshEXT  | false | OpDecorate %it PerPrimitiveEXT | ''                 | 07038
            CullPrimitiveEXT            | MeshEXT  | false | PrimitivesEXT 3                | PrimitivesEXT 4    | 10589
            CullPrimitiveEXT            | MeshEXT  | true  | PrimitivesEXT 3                | PrimitivesEXT 4    | 10590
            PrimitivePointIndicesEXT    | MeshEXT  | false | OutputPoints                   | OutputLinesEXT     | 07042
            PrimitiveLineIndicesEXT     | MeshEXT  | false | OutputLinesEXT                 | OutputPoints       | 07048
            PrimitiveTriangleIndicesEXT | MeshEXT  | false | PrimitivesEXT 3                | PrimitivesEXT 4    | 07058
            PrimitiveIndicesNV          | MeshNV   | false | PrimitivesEXT 3                | PrimitivesEXT 4    | OutputPoints-04342
            PrimitiveIndicesNV          | MeshNV   | false | OutputPoints                   | OutputLinesNV      | OutputLinesNV-04343
            PrimitiveIndicesNV          | MeshNV   | false | OutputPoints                   | OutputTrianglesNV  | OutputTrianglesNV-04344
            LayerPerViewNV              | MeshNV   | false | OpDecorate %it PerViewNV       | ''                 | 04279
            ClipDistancePerViewNV       | MeshNV   | false | OpDecorate %it PerViewNV       | ''                 | 04194
            ViewportMaskPerViewNV       | Vertex   | false | Array %uint %n2                | Array %uint %n33   | 04415
            TessLevelOuter              | TessellationEvaluation | false | Input            | Output             | 04392
            TessLevelInner              | TessellationControl | false | Array %float %n2    | Array %float %n3   | 04397
            ClipDistance                | Fragment | false | Input                          | Output             | 04189
            CullDistance                | Geometry | false | Output\\b                      | Private            | 04199
            Position                    | Geometry | true  | Output\\b                      | Input              | 04321
            Position                    | Geometry | false | Output\\b                      | Input              | 04321
            ViewportIndex               | Fragment | false | Input                          | Output             | 04407
            """)
    void appliesTheOtherRules(
            String name, String model, boolean member, String phrase, String replacement, String rule) {
        Sample legal = SpecifiedBuiltIn.named(name).in(model);
        String text = (member ? legal.asMember() : legal).text();
        assertEquals(List.of(), broken(text));
        String vuid = "VUID-" + name + "-" + (rule.contains("-") ? rule : name + "-" + rule);
        assertEquals(List.of(vuid), broken(text.replaceAll(phrase, replacement)));
    }

    @Test
    void depthNeedsItsModeOnlyIfItIsWritten() {
        String read = SpecifiedBuiltIn.named("FragDepth")
                .in("Fragment")
                .text()
                .replace("OpExecutionMode %main DepthReplacing", "");
        assertEquals(List.of(), Validator.validate(Sample.assemble(read), ValidationOptions.DEFAULT));
        assertEquals(
                List.of("VUID-FragDepth-FragDepth-04216"),
                broken(read.replace("OpReturn", "OpStore %it %value OpReturn")));
    }

    @Test
    void onlyConstantsIndexViews() {
        String text = SpecifiedBuiltIn.named("PositionPerViewNV")
                .in("Vertex")
                .asMember()
                .text()
                .replace("%main = ", "%view = OpTypePointer Output %vec4 %main = ")
                .replace("OpReturn", "%sum = OpIAdd %uint %n0 %n0 %at = OpAccessChain %view %it %n0 %n0 OpReturn");
        assertEquals(List.of(), broken(text));
        assertEquals(
                List.of("VUID-PositionPerViewNV-PositionPerViewNV-04326"),
                broken(text.replace("%it %n0 %n0", "%it %n0 %sum")));
    }

    @Test
    void anEntryPointCullsThroughOneVariable() {
        String text = SpecifiedBuiltIn.named("CullPrimitiveEXT")
                .in("MeshEXT")
                .text()
                .replace("\"main\" %it", "\"main\" %it %twin")
                .replace(
                        "%void =", "OpDecorate %twin BuiltIn CullPrimitiveEXT OpDecorate %twin PerPrimitiveEXT %void =")
                .replace("%main = ", "%twin = OpVariable %pointer Output %main = ");
        assertEquals(List.of("VUID-CullPrimitiveEXT-CullPrimitiveEXT-10591"), broken(text));
    }

    @Test
    void tileShadingMakesTheWorkgroupSizeAnInput() {
        Sample constant = SpecifiedBuiltIn.named("WorkgroupSize").in("GLCompute");
        assertEquals(
                List.of(), broken(constant.withStorage("Input").text().replace("LocalSize", "TileShadingRateQCOM")));
        assertEquals(
                List.of("VUID-WorkgroupSize-TileShadingRateQCOM-10635"),
                broken(constant.text().replace("LocalSize", "TileShadingRateQCOM")));
    }
}
