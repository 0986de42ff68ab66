package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shaders that were written for Direct3D, OpenGL and engines. */
class DialectsTest {
    private Workspace files;

    @BeforeEach
    void open(@TempDir Path folder) {
        files = new Workspace(folder);
    }

    @Test
    void registersOfDifferentClassesStayApart() {
        files.write("a.hlsl", """
                cbuffer Constants : register(b0) { float gain; };
                StructuredBuffer<float> src : register(t0);
                RWStructuredBuffer<float> dst : register(u0);
                [numthreads(2, 1, 1)]
                void Scale(uint3 id : SV_DispatchThreadID) { dst[id.x] = gain * src[id.x]; }""");
        String run = "run a.hlsl --groups 1 --uniform gain=3 ";
        assertEquals("dst = [3.0, 6.0]", files.printed(run + "--buffer src=1,2 --buffer dst=zeros:2 --print dst"));
        assertEquals("dst = [3.0, 6.0]", files.printed(run + "--buffer t0=1,2 --buffer u0=zeros:2 --print u0"));
    }

    @Test
    void anUnusedRegisterMovesNoOther() {
        files.write("a.hlsl", """
                cbuffer Unused : register(b3) { float gain; };
                RWStructuredBuffer<uint> dst : register(u3);
                [numthreads(1, 1, 1)] void main() { dst[0] += 1; }""");
        assertEquals("dst = [5]", files.printed("run a.hlsl --groups 1 --buffer 3=4 --print 3"));
    }

    @Test
    void unityChecksEveryKernelInHlslsWords() {
        files.write("a.compute", """
                #pragma kernel Fill VALUE=7
                #pragma kernel Race VALUE=0
                #include "UnityCG.cginc"
                RWStructuredBuffer<uint> data;
                groupshared uint tile[4];
                [numthreads(4, 1, 1)] void Fill(uint3 id : SV_DispatchThreadID) { data[id.x] = VALUE; }
                [numthreads(4, 1, 1)] void Race(uint lane : SV_GroupIndex) { data[lane] = data[3 - lane]; }""");
        assertEquals("data = [7]", files.printed("run a.compute --entry Fill --groups 1 --buffer data=0 --print data"));
        files.assertRefused("run a.compute --groups 1", "--entry: Fill, Race");
        assertEquals(List.of("error data-race 7"), files.findings("check a.compute"));
        String said = files.call("check a.compute").out();
        assertTrue(said.contains("`data[") && !said.contains("@data") && !said.contains(" barrier()"), said);
    }

    @Test
    void godotKeepsItsLinesAndVersions() {
        files.write("project.godot", "")
                .write("lib/step.glslinc", "const uint STEP = 10;")
                .write("fx/a.glsl", """
                #[versions]
                plain = "";
                broken = "#define BROKEN";
                #[compute]
                #version 450
                #VERSION_DEFINES
                #include "res://lib/step.glslinc"
                layout(set = 0, binding = 0) buffer B { uint v; };
                void main() {
                #ifdef BROKEN
                  v = nothing;
                #endif
                  v += STEP;
                }""");
        assertEquals("v = 11", files.printed("run fx/a.glsl --entry plain --groups 1 --buffer 0=1 --print 0"));
        assertEquals("error input 11", files.findings("check fx/a.glsl").getFirst());
    }

    @Test
    void openGlKeepsInitializersAndItsSeparateBindings() {
        files.write("a.comp", """
                #version 430 core
                layout(std430, binding = 0) buffer Out { float o[]; };
                layout(std140, binding = 0) uniform Block { float base; };
                uniform float gain = 2.5f; // uniform float gain = 9;
                uniform vec2 both = vec2(4), given = vec2(1.0, 2.0);
                void main() { o[0] = base + gain; o[1] = both.y; o[2] = given.y; }""");
        assertEquals(
                "o = [3.5, 4.0, 6.0]",
                files.printed("run a.comp --groups 1 --buffer Out=zeros:3 --uniform base=1,given=5,6 --print Out"));
    }

    @Test
    void aVulkanShaderIsStillHeldToVulkansRules() {
        files.compute(
                1,
                "layout(set = 0, binding = 0) buffer B { float v; };\nuniform float gain;\nvoid main() { v = gain; }");
        files.assertRefused("validate a.comp", "outside a block");
    }

    @Test
    void shadertoyCountsRowsUpwardsAndIsOpaque() {
        files.write("a.frag", """
                // void main() is the site's.
                void mainImage(out vec4 colour, in vec2 at) {
                  colour.rgb = vec3(at.y / iResolution.y, iTime, dFdy(at.y));
                }""");
        assertEquals(
                "[0][0] = (0.75, 2.0, 1.0, 1.0); [1][0] = (0.25, 2.0, 1.0, 1.0)",
                files.printed("run a.frag --size 1x2:R32G32B32A32_SFLOAT --uniform iTime=2 --print color"));
        assertEquals(List.of(), files.findings("check a.frag"));
        files.write("a.frag", "\nvoid mainImage(out vec4 colour, in vec2 at) {\n  colour = nothing;\n}");
        assertEquals("error input 3", files.findings("check a.frag").getFirst());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "#version 120\n", "#version 140\n", "#version x\n", "// #version 450\n"})
    void anOldVersionIsRefusedBeforeTheCompilerCanPrint(String first) {
        files.write("a.comp", first + "void main() {}").assertRefused("validate a.comp", "start it with #version 450");
    }

    @Test
    void theWorkgroupsFollowFromTheImageThatIsWritten() {
        files.compute(2, """
                layout(binding = 0, r32ui) uniform writeonly uimage2D target;
                void main() { imageStore(target, ivec2(gl_GlobalInvocationID.xy), uvec4(gl_NumWorkGroups.x)); }""");
        assertEquals("[0] = [2, 2, 2]; [1] = [2, 2, 2]", files.printed("run a.comp --image 0=3x2 --print 0"));
    }
}
