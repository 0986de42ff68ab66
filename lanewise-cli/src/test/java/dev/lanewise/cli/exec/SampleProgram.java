package dev.lanewise.cli.exec;

import static org.lwjgl.vulkan.VK10.VK_OBJECT_TYPE_PIPELINE;

/** A Vulkan program that is itself a JVM. Its argument says how it behaves. */
public final class SampleProgram {
    private static final String SUM = """
            #extension GL_KHR_shader_subgroup_arithmetic : require
            #extension GL_EXT_debug_printf : require
            layout(local_size_x = 64) in;
            layout(binding = 0) buffer Out { uint total; uint marks[]; };
            layout(push_constant) uniform Push { uint assumedSize; uint mark; };
            void main() {
                uint sum = subgroupAdd(1);
                if (gl_LocalInvocationIndex % assumedSize == 0) atomicAdd(total, sum);
                if (gl_LocalInvocationIndex == 0) { marks[mark] = 1; debugPrintfEXT("mark %u", mark); }
            }
            """;

    private SampleProgram() {}

    public static void main(String[] arguments) throws InterruptedException {
        String behavior = arguments[0];
        Gpu gpu = Gpu.ofEnvironment();
        Gpu.Kernel kernel = gpu.kernel(SUM);
        Gpu.Buffer out = gpu.buffer(0, 0);
        gpu.name(VK_OBJECT_TYPE_PIPELINE, kernel.pipeline(), "sum of ones");
        gpu.push(kernel, 32, behavior.equals("assumes-32") ? 0 : 1);
        gpu.dispatch(kernel, 1, out);
        gpu.finish();
        System.out.println("total " + out.words()[0]);
        switch (behavior) {
            case "crashes" -> Runtime.getRuntime().halt(77);
            case "waits" -> Thread.sleep(60_000);
            default -> System.exit(out.words()[0] == 64 ? 0 : 1);
        }
    }
}
