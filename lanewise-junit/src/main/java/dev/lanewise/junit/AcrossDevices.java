package dev.lanewise.junit;

import dev.lanewise.device.Device;
import dev.lanewise.report.LanewiseException;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * In place of {@code @Test}: runs the method once for each device that a compute shader can tell apart.
 *
 * <p>A {@link Device} parameter of the method, or of a {@code @BeforeEach} or {@code @AfterEach} method, gets that
 * device. Each run is named after the device's command-line flags. A {@link LanewiseException} fails it with excerpts
 * of the source.
 *
 * {@snippet :
 * @AcrossDevices
 * void sums(Device device) {
 *     int[] total = {0};
 *     Findings.assertNoErrors(shader.dispatch(1).bind(0, total).on(device).check());
 *     assertEquals(64, total[0]);
 * }
 * }
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@TestTemplate
@ExtendWith(DeviceRuns.class)
public @interface AcrossDevices {
    /** Returns the subgroup sizes to run with. With none, they are the powers of two from 4 to 128. */
    int[] subgroupSizes() default {};

    /** Returns whether to add devices that Vulkan allows but nobody ships: shuffled lanes, and sizes 1 and 2. */
    boolean pedantic() default false;
}
