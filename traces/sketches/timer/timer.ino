// A kitchen timer on an LC75854, for an Arduino Uno or Nano. timer.json is its glass and its keys.
// A number on the serial port sets it to so many seconds.

const uint8_t CE = 10, DI = 11, DO = 12, CL = 13;  // DO needs a pull-up of a few kilohms
const uint8_t WRITE_ADDRESS = 0x42, READ_ADDRESS = 0x43;

enum Key { ADD_MINUTE = 1, ADD_TEN_SECONDS, START_OR_STOP, CLEAR };  // KD1 to KD4

// Each digit has a byte, with strokes a to g from bit 0: D1-D7, D9-D15, D17-D23 and D25-D31.
const uint8_t DIGITS[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
const uint8_t COLON = 0x80;                 // D16, in the second byte
const uint8_t RUNNING = 0x01, DONE = 0x02;  // D33 and D34, in the fifth
const unsigned LONGEST = 99 * 60 + 59;

unsigned seconds = 3 * 60;
bool running, done;
unsigned long lastTick;

// A byte each way, least significant bit first. CL idles high, and DO moves as it falls.
uint8_t exchange(uint8_t out) {
  uint8_t in = 0;
  for (uint8_t i = 0; i < 8; i++) {
    digitalWrite(CL, LOW);
    digitalWrite(DI, bitRead(out, i));
    digitalWrite(CL, HIGH);
    bitWrite(in, i, digitalRead(DO));
  }
  return in;
}

// The address goes while CE is low, and the data while it is high.
void transfer(uint8_t address, uint8_t *bytes, uint8_t count) {
  exchange(address);
  digitalWrite(CE, HIGH);
  for (uint8_t i = 0; i < count; i++) bytes[i] = exchange(bytes[i]);
  digitalWrite(CE, LOW);
}

void show() {
  // The last two bits of a block say which it is. Control bits of zero suit this glass.
  uint8_t blocks[4][7] = {{}, {0, 0, 0, 0, 0, 0, 0x80}, {0, 0, 0, 0, 0, 0, 0x40},
                          {0, 0, 0, 0, 0, 0, 0xC0}};
  blocks[0][0] = seconds >= 600 ? DIGITS[seconds / 600] : 0;
  blocks[0][1] = DIGITS[seconds / 60 % 10] | COLON;
  blocks[0][2] = DIGITS[seconds % 60 / 10];
  blocks[0][3] = DIGITS[seconds % 10];
  blocks[0][4] = (running ? RUNNING : 0) | (done ? DONE : 0);
  for (auto &block : blocks) transfer(WRITE_ADDRESS, block, sizeof block);
}

void set(unsigned long newSeconds) {
  seconds = min(newSeconds, LONGEST);
  running = running && seconds > 0;
  done = false;
  Serial.print(F("Set to "));
  Serial.print(seconds);
  Serial.println(F(" s"));
}

void press(uint8_t key) {
  if (key == ADD_MINUTE) set(seconds + 60);
  if (key == ADD_TEN_SECONDS) set(seconds + 10);
  if (key == CLEAR) set(0);
  if (key == START_OR_STOP) {
    running = !running && seconds > 0;
    lastTick = millis();
    Serial.println(running ? F("Started") : F("Stopped"));
  }
  show();
}

// The chip pulls DO low after each scan that finds a key down, and says nothing of a release.
void readKeys() {
  static uint8_t held;
  static unsigned long lastRead;
  if (millis() - lastRead > 50) held = 0;
  if (digitalRead(DO) == HIGH) return;

  uint8_t keys[4] = {};
  transfer(READ_ADDRESS, keys, sizeof keys);
  lastRead = millis();
  for (uint8_t key = ADD_MINUTE; key <= CLEAR; key++)
    if (bitRead(keys[0] & ~held, key - 1)) press(key);
  held = keys[0];
}

void countDown() {
  if (!running || millis() - lastTick < 1000) return;
  lastTick += 1000;
  done = --seconds == 0;
  running = !done;
  if (done) Serial.println(F("Time is up"));
  show();
}

void readSerial() {
  if (!Serial.available()) return;
  if (!isDigit(Serial.peek())) {
    Serial.read();
    return;
  }
  set(Serial.parseInt());
  show();
}

void setup() {
  digitalWrite(CL, HIGH);
  pinMode(CE, OUTPUT);
  pinMode(CL, OUTPUT);
  pinMode(DI, OUTPUT);
  show();
  Serial.begin(115200);
  Serial.println(F("Kitchen timer. Press a key, or type a number of seconds."));
}

void loop() {
  readKeys();
  readSerial();
  countDown();
}
