// Runs a flash image for an ATmega328P on avr8js, for so many cycles, and prints its serial output.
import { readFileSync } from "node:fs";
import * as avr from "avr8js";

const [image, cycles] = process.argv.slice(2);
if (image === undefined || cycles === undefined) {
  throw new Error("usage: second_opinion FLASH.bin CYCLES");
}

const flash = new Uint8Array(32768);
flash.set(readFileSync(image));
const cpu = new avr.CPU(new Uint16Array(flash.buffer));
for (const port of [avr.portBConfig, avr.portCConfig, avr.portDConfig]) {
  new avr.AVRIOPort(cpu, port);
}
for (const timer of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) {
  new avr.AVRTimer(cpu, timer);
}
new avr.AVRUSART(cpu, avr.usart0Config, 16e6).onByteTransmit = (byte) => {
  process.stdout.write(String.fromCharCode(byte));
};

const end = Number(cycles);
while (cpu.cycles < end) {
  avr.avrInstruction(cpu);
  cpu.tick();
}
