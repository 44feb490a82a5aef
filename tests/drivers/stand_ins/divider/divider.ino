// A stand-in for the one-LED sketch of Rejer and Zawislak, written from their description of it.
long divider = 50;

void setup() {
  pinMode(13, OUTPUT);
  Serial.begin(9600);
  Serial.setTimeout(100);
}

void loop() {
  if (Serial.available()) {
    divider = Serial.parseInt();
    Serial.println(divider);
  }
  digitalWrite(13, !digitalRead(13));
  delay(divider);
}
