package dev.lanewise.compiler.dialect;

import java.util.List;
import java.util.regex.Pattern;

/** Makes a fragment shader with plain uniforms of a {@code mainImage} function. */
public final class Shadertoy {
    /** {@code iChannel0} to {@code iChannel3} have the bindings of their numbers. */
    public static final int CHANNELS = 4;

    /** The uniforms that depend on no image, as they are on the first frame. */
    public static final String FIRST_FRAME = "iTime=0,iTimeDelta=0.016666668,iFrameRate=60,iFrame=0,iChannelTime=0,"
            + "iMouse=0,0,0,0,iDate=2000,0,1,0,iSampleRate=44100";

    private static final Pattern MAIN_IMAGE = Pattern.compile("\\bvoid\\s+mainImage\\s*\\(");
    private static final List<String> UNIFORMS = List.of(
            "vec3 iResolution",
            "float iTime",
            "float iTimeDelta",
            "float iFrameRate",
            "int iFrame",
            "float iChannelTime[4]",
            "vec3 iChannelResolution[4]",
            "vec4 iMouse",
            "vec4 iDate",
            "float iSampleRate");

    /** Rows count upwards there, so the coordinate and the derivative along them are mirrored. */
    private static final String MIRRORED = """
            #define lanewise_FragCoord vec4(gl_FragCoord.x, iResolution.y - gl_FragCoord.y, gl_FragCoord.zw)
            #define dFdy(value) (-dFdy(value))
            #define HW_PERFORMANCE 0
            """;

    /** The site shows its image opaque, and many shaders never set an alpha. */
    private static final String MAIN = "layout(location = 0) out vec4 out_fragColor; void main() { vec4 fragColor;"
            + " mainImage(fragColor, lanewise_FragCoord.xy); out_fragColor = vec4(fragColor.rgb, 1); }\n";

    private Shadertoy() {}

    public static boolean matches(String text) {
        if (!text.contains("mainImage")) {
            return false;
        }
        String code = SourceScan.withoutComments(text);
        return MAIN_IMAGE.matcher(code).find() && !SourceScan.hasMain(code);
    }

    /** Completes a text that {@link #matches}. What is added counts as the line of {@code mainImage}. */
    public static String complete(String text) {
        String code = SourceScan.withoutComments(text);
        StringBuilder shader = new StringBuilder("#version 450\n");
        for (String uniform : UNIFORMS) {
            if (!declares(code, uniform.replaceAll("^\\w+ |\\[.*", ""))) {
                shader.append("uniform ").append(uniform).append(";\n");
            }
        }
        for (int channel = 0; channel < CHANNELS; channel++) {
            if (!declares(code, "iChannel" + channel)) {
                shader.append("layout(binding = " + channel + ") uniform sampler2D iChannel" + channel + ";\n");
            }
        }
        int start = MAIN_IMAGE.matcher(code).results().toList().getLast().start();
        String body = text.replaceAll("(?m)^[ \\t]*#[ \\t]*version\\b.*", "")
                .replaceAll("\\bgl_FragCoord\\b", "lanewise_FragCoord");
        return shader + MIRRORED + "#line 1\n" + body + "\n\n#line " + SourceScan.lineAt(text, start) + "\n" + MAIN;
    }

    private static boolean declares(String code, String uniform) {
        return Pattern.compile("\\buniform\\s[\\w\\s,]{1,200}\\b" + uniform + "\\b")
                .matcher(code)
                .find();
    }
}
