package dev.lanewise.junit;

import dev.lanewise.device.Device;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.sweep.grid.Devices;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.platform.commons.support.AnnotationSupport;

/** The extension behind {@link AcrossDevices}. */
final class DeviceRuns implements TestTemplateInvocationContextProvider {
    @Override
    public boolean supportsTestTemplate(ExtensionContext context) {
        return AnnotationSupport.isAnnotated(context.getTestMethod(), AcrossDevices.class);
    }

    @Override
    public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
        AcrossDevices across = AnnotationSupport.findAnnotation(context.getTestMethod(), AcrossDevices.class)
                .orElseThrow();
        return Devices.forCompute(sizes(across.subgroupSizes()), across.pedantic()).stream()
                .map(OnDevice::new);
    }

    /** Returns the distinct sizes, or throws {@link IllegalArgumentException} for one that Vulkan does not allow. */
    static List<Integer> sizes(int[] given) {
        return IntStream.of(given)
                .mapToObj(size -> Device.DEFAULT.withSubgroupSize(size).subgroupSize())
                .distinct()
                .toList();
    }

    private record OnDevice(Device device)
            implements TestTemplateInvocationContext,
                    ParameterResolver,
                    TestExecutionExceptionHandler,
                    LifecycleMethodExecutionExceptionHandler {
        @Override
        public String getDisplayName(int invocationIndex) {
            return device.flags();
        }

        @Override
        public List<Extension> getAdditionalExtensions() {
            return List.of(this);
        }

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == Device.class;
        }

        @Override
        public Device resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return device;
        }

        @Override
        public void handleTestExecutionException(ExtensionContext context, Throwable thrown) throws Throwable {
            throw explained(thrown);
        }

        @Override
        public void handleBeforeEachMethodExecutionException(ExtensionContext context, Throwable thrown)
                throws Throwable {
            throw explained(thrown);
        }

        /** Maven and Gradle number the runs rather than name them, so the failure itself says which device it was. */
        private Throwable explained(Throwable thrown) {
            Throwable failure = thrown instanceof LanewiseException known
                    ? new AssertionError(Findings.render(known.findings()), known)
                    : thrown;
            failure.addSuppressed(new DeviceNote(device));
            return failure;
        }
    }

    /** A line in a failure's stack trace. */
    private static final class DeviceNote extends RuntimeException {
        DeviceNote(Device device) {
            super("on the device " + device.flags(), null, false, false);
        }
    }
}
