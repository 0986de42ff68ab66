package dev.lanewise.compiler.dialect;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What an HLSL source says of its entry points and registers, with the pragmas of Unity's {@code .compute} files. */
public final class Hlsl {
    /** Stands in for the headers that come with Unity's editor, as far as compute shaders commonly need them. */
    public static final String UNITY_HEADER = """
            #pragma once
            #define UNITY_PI 3.14159265359f
            #define UNITY_TWO_PI 6.28318530718f
            #define UNITY_FOUR_PI 12.56637061436f
            #define UNITY_HALF_PI 1.57079632679f
            #define UNITY_INV_PI 0.31830988618f
            #define UNITY_UNROLL [unroll]
            #define UNITY_LOOP [loop]
            #define UNITY_BRANCH [branch]
            #define UNITY_FLATTEN [flatten]
            #define CBUFFER_START(name) cbuffer name {
            #define CBUFFER_END };
            #define fixed float
            #define fixed2 float2
            #define fixed3 float3
            #define fixed4 float4
            """;

    private static final Pattern KERNEL_PRAGMA = Pattern.compile("(?m)^[ \\t]*#pragma[ \\t]+kernel[ \\t]+(\\w+)(.*)");
    private static final Pattern VARIANTS = Pattern.compile("(?m)^[ \\t]*#pragma[ \\t]+multi_compile\\w*[ \\t]+(\\w+)");
    private static final Pattern KERNEL = Pattern.compile(
            "(?i)\\[\\s*numthreads\\b[^\\]]*+\\](?:\\s*+\\[+[^\\]]*+\\]+)*+\\s*+void\\s++(\\w+)\\s*\\(");
    private static final Pattern PIXEL_SHADER = Pattern.compile("(?i)\\b(\\w++)\\s*+\\([^()]*+\\)\\s*+:\\s*+SV_Target");
    private static final Pattern REGISTER = Pattern.compile(
            "\\b(\\w++)\\s*+(?:\\[\\w*+\\])?\\s*+:\\s*+register\\s*+\\(\\s*+([btsuBTSU]\\d{1,9})\\s*+(?:,\\s*+space(\\d{1,9}))?");

    private final String code;

    public Hlsl(String text) {
        this.code = SourceScan.withoutComments(text);
    }

    public boolean hasMain() {
        return SourceScan.hasMain(code);
    }

    /** Returns the functions that {@code #pragma kernel} names, or else those that have {@code [numthreads]}. */
    public List<String> kernels() {
        List<String> named = names(KERNEL_PRAGMA);
        return named.isEmpty() ? names(KERNEL) : named;
    }

    /** Returns the functions whose result is a render target. */
    public List<String> pixelShaders() {
        return names(PIXEL_SHADER);
    }

    /** Returns the macros of a kernel's pragma, and the first keyword of each {@code multi_compile}. */
    public Map<String, String> macros(String kernel) {
        Map<String, String> macros = new LinkedHashMap<>();
        names(VARIANTS).stream().filter(name -> !name.matches("_+")).forEach(name -> macros.put(name, "1"));
        KERNEL_PRAGMA
                .matcher(code)
                .results()
                .filter(pragma -> pragma.group(1).equals(kernel))
                .limit(1)
                .flatMap(pragma -> Pattern.compile("(\\w+)(?:=(\\S*))?")
                        .matcher(pragma.group(2))
                        .results())
                .forEach(macro -> macros.put(macro.group(1), Objects.requireNonNullElse(macro.group(2), "1")));
        return macros;
    }

    /** Returns the register of each resource that has one, as {@code u0}, or {@code 1:u0} in space 1. */
    public Map<String, String> registers() {
        Map<String, String> registers = new HashMap<>();
        for (Matcher found = REGISTER.matcher(code); found.find(); ) {
            String space = found.group(3) == null || Integer.parseInt(found.group(3)) == 0 ? "" : found.group(3) + ":";
            registers.put(found.group(1), space + found.group(2).toLowerCase(Locale.ROOT));
        }
        return registers;
    }

    private List<String> names(Pattern pattern) {
        return pattern.matcher(code)
                .results()
                .map(found -> found.group(1))
                .distinct()
                .toList();
    }
}
