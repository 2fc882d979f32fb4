# Makes each host run the agents that the inventory places on it, and no others.
# With `-e ergoswarm_remove=true` it removes them all.
# `ergoswarm deploy` replaces this file. Keep settings of your own in group_vars/ or host_vars/.
- name: Deploy an ergoswarm fleet
  hosts: ergoswarm
  gather_facts: false
  vars:
    wanted: "{{ [] if ergoswarm_remove | default(false) | bool else ergoswarm_agents }}"
    stamp: &stamp
      dest: /etc/ergoswarm/deployed
      content: "{{ ergoswarm_swarm }} {{ ergoswarm_key_revision }}\n{{ unit.checksum }}\n{{ program.stdout }}\n"
      mode: "0600"

  tasks:
    - name: Look at the host
      ansible.builtin.shell: id -u; dpkg --print-architecture || echo unknown
      register: host
      changed_when: false
      check_mode: false

    - name: Install the agent
      when: wanted | length > 0
      # A host that is entered as root may have no sudo.
      become: &become "{{ host.stdout_lines[0] != '0' }}"
      vars:
        packages: "{{ query('fileglob', 'packages/ergoswarm-agent_*_' ~ host.stdout_lines[1] ~ '.deb') }}"
      block:
        - name: Require at most one package for the host's architecture
          ansible.builtin.assert:
            that: packages | length <= 1
            fail_msg: packages/ holds several versions for this host; keep one
            quiet: true

        - name: Copy the package
          ansible.builtin.copy:
            src: "{{ packages[0] }}"
            dest: &package /var/cache/ergoswarm-agent.deb
            mode: "0644"
          when: packages | length > 0
          register: package

        - name: Install the package
          ansible.builtin.apt:
            deb: *package
            allow_downgrade: true
          when: packages | length > 0 and not ansible_check_mode
          register: installation

        - name: Install another build of the same version
          ansible.builtin.command:
            argv: [dpkg, --install, *package]
          when: package is changed and installation is not changed

        - name: Require an agent that reads these bundles
          ansible.builtin.shell: |
            PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
            ergoswarm-agent --version && sha256sum "$(command -v ergoswarm-agent)"
          register: program
          changed_when: false
          failed_when: false
          check_mode: false

        - name: Check its format version
          ansible.builtin.assert:
            that: format in program.stdout
            fail_msg: >-
              expected ergoswarm-agent {{ format }}, and found
              {{ program.stdout_lines[0] | default(program.stderr) }};
              put its package for {{ host.stdout_lines[1] }} in packages/
            quiet: true
          vars:
            format: (format {{ ergoswarm_format }})

        - name: Install the unit
          ansible.builtin.copy:
            src: ergoswarm-agent@.service
            dest: /etc/systemd/system/ergoswarm-agent@.service
            mode: "0644"
          register: unit

        - name: Make the folders for settings of single units
          ansible.builtin.file:
            path: /etc/systemd/system/ergoswarm-agent@{{ item }}.service.d
            state: directory
            mode: "0755"
          loop: &serial "{{ ergoswarm_serial_agents | default([]) }}"

        - name: Let agents with a serial line see it
          ansible.builtin.copy:
            dest: /etc/systemd/system/ergoswarm-agent@{{ item }}.service.d/serial.conf
            mode: "0644"
            content: |
              [Unit]
              # A class of devices can only be allowed once its driver is loaded.
              Wants=modprobe@cdc_acm.service modprobe@usbserial.service
              After=modprobe@cdc_acm.service modprobe@usbserial.service

              [Service]
              PrivateDevices=no
              PrivateUsers=no
              DeviceAllow=char-tty* rw
              SupplementaryGroups=dialout
          loop: *serial

        - name: Make the folder of bundles
          ansible.builtin.file:
            path: /etc/ergoswarm
            state: directory
            mode: "0700"

        # Handlers would forget a restart if the connection were lost before it.
        - name: See whether the swarm, the keys, the unit or the program is new
          ansible.builtin.copy: *stamp
          check_mode: true
          register: news

    - name: Stop what is out of date
      become: *become
      vars:
        present: "{{ bundles.files | map(attribute='path') | map('basename') | map('splitext') | map('first') }}"
        unwanted: "{{ present | difference(wanted) }}"
      block:
        - name: Find the agents that are here
          ansible.builtin.find:
            paths: /etc/ergoswarm
            patterns: '[A-Za-z0-9_-]+\.bundle$'
            use_regex: true
          register: bundles

        - name: Stop agents that are replaced or removed
          ansible.builtin.systemd:
            name: ergoswarm-agent@{{ item }}.service
            state: stopped
            enabled: "{{ item in wanted }}"
          loop: "{{ present if news is changed else unwanted }}"

        - name: Delete the checkpoints and keys of removed agents
          ansible.builtin.file:
            path: "{{ item[1] | format(item[0]) }}"
            state: absent
          loop: "{{ unwanted | product(files) }}"
          loop_control:
            label: "{{ item[1] | format(item[0]) }}"
          vars:
            files:
              - /var/lib/private/ergoswarm/%s
              - /var/lib/ergoswarm/%s
              - /etc/ergoswarm/%s.bundle
              - /etc/systemd/system/ergoswarm-agent@%s.service.d/serial.conf

    - name: Start the agents
      when: wanted | length > 0
      become: *become
      block:
        - name: Copy the bundles
          ansible.builtin.copy:
            src: bundles/{{ ergoswarm_swarm }}/{{ item }}.bundle
            dest: /etc/ergoswarm/{{ item }}.bundle
            mode: "0600"
          loop: "{{ wanted }}"
          no_log: true

        - name: Note what is deployed
          ansible.builtin.copy: *stamp

        - name: Start the units, now and at each boot
          ansible.builtin.systemd:
            name: ergoswarm-agent@{{ item }}.service
            state: started
            enabled: true
            daemon_reload: "{{ news is changed }}"
          loop: "{{ wanted }}"
          when: not (ansible_check_mode and unit is changed)
          # A program that crashes at once may fail its start. The next task fails then, with its log.
          register: start
          ignore_errors: "{{ not ansible_check_mode }}"

        # A unit that crashes again and again is never "failed", as systemd keeps starting it.
        - name: Check that the agents stay up
          ansible.builtin.shell: |
            set -- {% for agent in wanted %}ergoswarm-agent@{{ agent | quote }}.service {% endfor %};
            before=$(systemctl show --property=NRestarts "$@")
            sleep 2
            after=$(systemctl show --property=NRestarts "$@")
            {{ 'false' if start is failed else 'true' }} &&
              test "$after" = "$before" && ! systemctl is-failed --quiet "$@" && exit
            for unit; do journalctl --unit="$unit" --lines=10 --output=cat --no-pager; done
            exit 1
          changed_when: false
