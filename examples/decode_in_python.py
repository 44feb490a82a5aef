"""Train on one simulated run, then feed another to the decoder chunk by chunk, as an amplifier would."""

import ssvep

study = ssvep.Study(targets=[ssvep.Target(name="left", frequency=12), ssvep.Target(name="right", frequency=15)])
model = ssvep.train(ssvep.simulate(study, run=1), study)
print(model.summary())

online = ssvep.simulate(study, run=2)
decoder = ssvep.Decoder(model, online.rate, online.channels)
for start in range(0, online.samples, 32):
    for decision in decoder.push(online.signal[:, start : start + 32]):
        if decision.command:
            print(f"{decision.time:6.1f} s  {study.name_of(decision.command)}")
