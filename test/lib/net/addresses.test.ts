import { BlockList } from 'node:net'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isInRange, isLoopback, isPrivateAddress } from '../../../lib/net/addresses.js'

const words = (text) => text.trim().split(/\s+/)

test.each(
  words(`
    0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.0 100.127.255.255 127.0.0.1 127.9.9.9 169.254.169.254 172.16.0.0 172.31.255.255
    192.0.0.192 192.168.1.1 198.18.0.1 224.0.0.1 255.255.255.255 :: ::1 [::1] 0:0:0:0:0:0:0:1 fc00::1 FD00:ec2::254
    fe80::1%eth0 fec0::1 ff02::1 ::ffff:127.0.0.1 ::ffff:a00:1 ::127.0.0.1 ::ffff:0:10.0.0.1 64:ff9b::10.0.0.1
    64:ff9b:1::1 2002:c0a8:101:: 2001:0:1:2::3`),
)('%s is private', (address) => expect(isPrivateAddress(address)).toBe(true))

test.each(
  words(`
    1.1.1.1 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 192.169.0.0 223.255.255.255
    2606:4700::1111 2001:4860::8888 ::ffff:8.8.8.8 64:ff9b::808:808 2002:808:808:: example.com`),
)('%s is not private', (address) => expect(isPrivateAddress(address)).toBe(false))

test('loopback is 127/8 and ::1', () => {
  expect(words('127.0.0.1 127.255.0.2 ::1 [::1] ::ffff:127.0.0.1').every(isLoopback)).toBe(true)
  expect(words('0.0.0.0 :: 10.0.0.1 128.0.0.1 64:ff9b::127.0.0.1 localhost').some(isLoopback)).toBe(false)
})

test('an IPv4 address is as private inside IPv6 as outside', () => {
  const property = fc.property(fc.ipV4(), (address) => {
    for (const prefix of ['::ffff:', '64:ff9b::'])
      expect(isPrivateAddress(prefix + address)).toBe(isPrivateAddress(address))
  })
  fc.assert(property, { seed: 1 })
})

test('ranges agree with the BlockList of Node.js', () => {
  const property = fc.property(fc.ipV6(), fc.ipV6(), fc.nat(12), (address, first, length) => {
    const list = new BlockList()
    list.addSubnet(first, length, 'ipv6')
    expect(isInRange(address, `${first}/${length}`)).toBe(list.check(address, 'ipv6'))
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})
