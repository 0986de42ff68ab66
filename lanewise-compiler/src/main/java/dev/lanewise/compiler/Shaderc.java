package dev.lanewise.compiler;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compiles GLSL and HLSL through the C API of shaderc.h. Nothing is optimised, and lines are always kept. */
final class Shaderc {
    /** Later errors mostly follow from the first ones. */
    private static final int MAX_ERRORS = 20;

    private static final int SOURCE_LANGUAGE_HLSL = 1;
    private static final int TARGET_ENV_VULKAN = 0;
    private static final int INFER_STAGE_FROM_PRAGMA = 6;
    private static final String ERROR = ": error: ";

    /** Kept for the whole process: releasing the last compiler would drop glslang's costly built-in tables. */
    private static long compiler;

    /** The numbers of shaderc's limits on the size of compute, mesh and task workgroups. */
    private static final List<Integer> WORKGROUP_SIZE_LIMITS = List.of(23, 24, 25, 94, 95, 96, 97, 98, 99);

    /** The most invocations that the engine runs in one workgroup. */
    private static final int MAX_WORKGROUP_SIZE = 4096;

    private Shaderc() {}

    private static synchronized long compiler(Native c) {
        if (compiler == 0) {
            compiler = c.call("shaderc_compiler_initialize");
        }
        return compiler;
    }

    /** Returns the module, whose lines are those of the user's files. With no stage, a pragma must give it. */
    static int[] compile(Native c, Language language, SourceText source, ShaderOptions options, TargetEnv target) {
        Includes includes = new Includes(source, options);
        long settings = c.call("shaderc_compile_options_initialize");
        long result = 0;
        try {
            configure(c, settings, language, options, target);
            // The checks judge a workgroup's size, against a profile. A source that reads the limits keeps the usual
            // ones.
            for (int limit : source.text().contains("gl_Max") ? List.<Integer>of() : WORKGROUP_SIZE_LIMITS) {
                c.call("shaderc_compile_options_set_limit", settings, limit, MAX_WORKGROUP_SIZE);
            }
            byte[] text = source.text().getBytes(StandardCharsets.UTF_8);
            Stage stage = options.stage();
            String entry = language != Language.HLSL ? "main" : Objects.requireNonNullElse(options.entry(), "main");
            long[] arguments = {
                compiler(c),
                c.copy(text),
                text.length,
                stage == null ? INFER_STAGE_FROM_PRAGMA : stage.shadercKind(),
                c.copy(source.file()),
                c.copy(entry),
                settings
            };
            result = source.text().contains("include")
                    ? IncludeCallback.during(c, settings, includes, () -> c.call("shaderc_compile_into_spv", arguments))
                    : c.call("shaderc_compile_into_spv", arguments);
            if ((int) c.call("shaderc_result_get_compilation_status", result) != 0) {
                String log = Native.string(c.call("shaderc_result_get_error_message", result));
                // glslang only warns of a missing HLSL entry point, and then fails without a word.
                if (log.isBlank() && language == Language.HLSL) {
                    throw LanewiseException.input(
                            source.location(0),
                            "the shader has no function `" + entry + "`: name its entry point with --entry");
                }
                throw new LanewiseException(errors(log, source, includes));
            }
            long bytes = c.call("shaderc_result_get_length", result);
            return SourceLines.relocate(Native.words(c.call("shaderc_result_get_bytes", result), bytes / 4), includes);
        } finally {
            c.call("shaderc_result_release", result);
            c.call("shaderc_compile_options_release", settings);
        }
    }

    private static void configure(Native c, long settings, Language language, ShaderOptions options, TargetEnv target) {
        c.call("shaderc_compile_options_set_generate_debug_info", settings);
        c.call("shaderc_compile_options_set_suppress_warnings", settings);
        c.call("shaderc_compile_options_set_target_env", settings, TARGET_ENV_VULKAN, target.vulkanVersion());
        c.call("shaderc_compile_options_set_target_spirv", settings, target.versionWord());
        if (language == Language.HLSL) {
            c.call("shaderc_compile_options_set_source_language", settings, SOURCE_LANGUAGE_HLSL);
            c.call("shaderc_compile_options_set_hlsl_offsets", settings, 1);
        } else if (language == Language.OPENGL_GLSL) {
            c.call("shaderc_compile_options_set_vulkan_rules_relaxed", settings, 1);
        }
        if (language != Language.GLSL) {
            c.call("shaderc_compile_options_set_auto_bind_uniforms", settings, 1);
            c.call("shaderc_compile_options_set_auto_map_locations", settings, 1);
        }
        for (Map.Entry<String, String> macro : options.defines().entrySet()) {
            byte[] name = macro.getKey().getBytes(StandardCharsets.UTF_8);
            byte[] value = macro.getValue().getBytes(StandardCharsets.UTF_8);
            c.call(
                    "shaderc_compile_options_add_macro_definition",
                    settings,
                    c.copy(name),
                    name.length,
                    c.copy(value),
                    value.length);
        }
    }

    /** Reads a log whose lines look like {@code FILE:LINE: error: 'TOKEN' : TEXT}, where the line may be missing. */
    private static List<Finding> errors(String log, SourceText source, Includes includes) {
        List<Finding> findings = new ArrayList<>();
        for (String line : log.split("\n", -1)) {
            int mark = line.indexOf(ERROR);
            if (mark < 0 || findings.size() == MAX_ERRORS) {
                continue;
            }
            String message = line.substring(mark + ERROR.length()).strip();
            message = message.startsWith("'' : ") ? message.substring(5).strip() : message;
            message = message.equals("memory exhausted")
                    ? "the code nests over the limit of the compiler's parser"
                    : message;
            Matcher include =
                    Pattern.compile("'#include' : (.*) for header name: .*").matcher(message);
            message = include.matches() ? include.group(1) : message;
            boolean afterthought = message.equals("compilation terminated") || message.contains("No code generated");
            Finding finding = Finding.error(Kind.INPUT, place(line.substring(0, mark), source, includes), message);
            if (findings.isEmpty() || !(afterthought || findings.contains(finding))) {
                findings.add(finding);
            }
            // Past a limit every later include fails in the same words.
            if (includes.isLimit(message)) {
                break;
            }
        }
        if (findings.isEmpty()) {
            findings.add(Finding.error(Kind.INPUT, source.location(0), "the shader does not compile: " + log.strip()));
        }
        return findings;
    }

    private static Location place(String prefix, SourceText source, Includes includes) {
        int colon = prefix.lastIndexOf(':');
        try {
            return colon < 0
                    ? source.location(0)
                    : includes.locate(
                            prefix.substring(0, colon), Integer.parseUnsignedInt(prefix.substring(colon + 1)));
        } catch (NumberFormatException noLine) {
            return source.location(0);
        }
    }
}
