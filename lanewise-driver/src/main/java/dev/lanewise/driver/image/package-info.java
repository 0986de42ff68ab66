/** Images, their views, samplers and buffer views, and the questions that programs ask about formats. */
package dev.lanewise.driver.image;
